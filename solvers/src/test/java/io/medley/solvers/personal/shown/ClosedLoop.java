package io.medley.solvers.personal.shown;

import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Learner;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.Request;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Visitors who click what they like of what they are shown, with the service's learners behind. */
final class ClosedLoop {
  final LearnedCatalog catalog = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
  boolean sendsImpressions = true;
  long shown;
  long clicks;

  private final Options options;
  private final ImpressionLog log = new ImpressionLog();
  private final Map<String, History> histories = new HashMap<>();
  private int visits;
  private int nextRates;
  private int nextModel = 30;

  ClosedLoop(Options options) {
    this.options = options;
  }

  void item(String id, Double score, String... labels) {
    catalog.put(new CatalogItem(id, List.of(labels), new float[0], score, 0, null));
  }

  double clickRate() {
    return (double) clicks / shown;
  }

  /** Shows the user a set. They click what they want, unless they have before. */
  Solution visit(String user, Predicate<String> wants) {
    learnIfDue();
    History history = histories.getOrDefault(user, History.EMPTY);
    Solution set =
        catalog
            .recommender(options)
            .recommend(Request.EMPTY.user(history.having(log.exposure(user))));
    long time = System.currentTimeMillis() - 1_000_000 + visits++;
    if (sendsImpressions) {
      log.add(user, new ShownList(set.ids(), time, time, null, null));
    }
    for (String id : set.ids()) {
      shown++;
      if (!history.holds(id) && wants.test(id)) {
        clicks++;
        Reaction click = Reaction.event(id, "click", 1, time);
        log.add(user, Response.of(click, null, FeedbackRules.DEFAULT));
        history = history.with(click, History.DEFAULT_LIMIT).history();
        histories.put(user, history);
      }
    }
    return set;
  }

  private void learnIfDue() {
    if (visits >= nextModel) {
      nextModel = 3 * visits;
      catalog.use(Learner.learn(Interactions.of(histories), catalog.sent().snapshot()));
    }
    if (visits >= nextRates) {
      nextRates = visits + Math.max(10, visits / 40);
      log.teach(catalog);
    }
  }
}
