package io.medley.solvers.personal.shown;

import io.medley.solvers.Internal;
import io.medley.solvers.outcome.Exposure;
import io.medley.solvers.outcome.ItemCounts;
import io.medley.solvers.outcome.RateLearner;
import io.medley.solvers.outcome.Rates;
import io.medley.solvers.outcome.UserRow;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.LearnedCatalog;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Impressions and the reactions to them in memory, joined and counted as the service does. */
@Internal
public final class ImpressionLog {
  private final Map<String, UserTimeline> timelines = new HashMap<>();
  private final Map<String, ItemCounts> counts = new HashMap<>();

  /** By pseudonym, so that the first are a fair sample. */
  private final Map<String, UserRow> rows = new TreeMap<>();

  public void add(String user, ShownList list) {
    timelineOf(user).add(list, List::of, counter(user));
  }

  public void add(String user, Response response) {
    timelineOf(user).add(response, counter(user));
  }

  public Exposure exposure(String user) {
    return timelineOf(user).exposure(user);
  }

  /** Learns the rates, for the catalogue's recommenders from now on. */
  public Rates teach(LearnedCatalog catalog) {
    RateLearner learner = catalog.rateLearner();
    counts.forEach(learner::add);
    Rates rates =
        learner.learn(
            reader -> {
              for (UserRow row : rows.values()) {
                if (!reader.test(row)) {
                  return;
                }
              }
            });
    catalog.useRates(rates);
    return rates;
  }

  private UserTimeline timelineOf(String user) {
    return timelines.computeIfAbsent(user, unused -> new UserTimeline());
  }

  private UserTimeline.Listener counter(String user) {
    return change -> {
      ItemCounts.addTo(counts, change);
      rows.computeIfAbsent(Interactions.pseudonym(user), UserRow::new).add(change);
    };
  }
}
