package io.medley.solvers.personal.model;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.Log;
import java.util.LongSummaryStatistics;

/**
 * What a model knows of its log as a whole.
 *
 * @param users how many users it was learned from, and {@code events} how many of their events
 * @param newestEvent the time of the last of those
 */
@Internal
public record LogSummary(Pace pace, Ladder ladder, int users, long events, long newestEvent) {
  public static final LogSummary NONE =
      new LogSummary(Pace.NONE, Ladder.NONE, 0, 0, Reaction.UNKNOWN_TIME);

  public static LogSummary of(Log log) {
    Pace pace = Pace.of(log);
    LongSummaryStatistics times =
        log.rows().stream().flatMapToLong(Log.Row::allTimes).summaryStatistics();
    return new LogSummary(
        pace, Ladder.of(log, pace), log.rows().size(), times.getCount(), times.getMax());
  }
}
