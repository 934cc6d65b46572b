package io.medley.solvers.personal.model;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.Reaction;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What an operator is told of a model. The components are the fields of its JSON.
 *
 * @param learnedAt when a service last learned it, in ISO 8601; null until it has since it started
 * @param users how many users it was learned from, and {@code events} how many of their events
 * @param newestEvent in ISO 8601; null if no event has a time
 * @param rankers by what each foresees: {@code nextClick} and, where users come back, {@code
 *     nextVisit}
 */
@Internal
public record ModelReport(
    @Nullable String learnedAt,
    int users,
    long events,
    @Nullable String newestEvent,
    Map<String, Ranker> rankers) {
  /**
   * One scorer.
   *
   * @param heldOut null if there was too little feedback for a trial
   */
  public record Ranker(String kind, Scorer.@Nullable Trial heldOut) {
    private Ranker(Scorer scorer) {
      this(scorer.kind().name().toLowerCase(Locale.ROOT), scorer.trial());
    }
  }

  public static ModelReport of(LogSummary log, Scorers scorers, @Nullable Instant learnedAt) {
    Map<String, Ranker> rankers = new TreeMap<>();
    rankers.put("nextClick", new Ranker(scorers.nextClick()));
    Scorer nextVisit = scorers.nextVisit();
    if (nextVisit != null) {
      rankers.put("nextVisit", new Ranker(nextVisit));
    }
    String newest =
        log.newestEvent() == Reaction.UNKNOWN_TIME
            ? null
            : Instant.ofEpochMilli(log.newestEvent()).toString();
    return new ModelReport(
        learnedAt == null ? null : learnedAt.toString(),
        log.users(),
        log.events(),
        newest,
        rankers);
  }
}
