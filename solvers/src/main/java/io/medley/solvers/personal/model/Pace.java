package io.medley.solvers.personal.model;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.Log;
import io.medley.solvers.personal.feedback.Log.Row;
import io.medley.solvers.personal.feedback.Profile;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/**
 * How quickly a log moves. Every time scale of a model is a multiple of {@code medianAge}, so the
 * same signals suit a news site and a furniture shop.
 *
 * @param present the moment from which ages count back; see {@link Trend}
 * @param medianAge of the events, in milliseconds; 0 where the times give no more than an order
 */
@Internal
public record Pace(long present, double medianAge) {
  /** That of a log without times. */
  public static final Pace NONE = new Pace(Reaction.UNKNOWN_TIME, 0);

  /** The times of a shorter log are those of one sitting, or only those of loading it. */
  private static final double SHORTEST_MEDIAN_AGE = Duration.ofHours(1).toMillis();

  /** If this share of many users start at one moment, the times count from each user's start. */
  private static final double COMMON_START = 0.9;

  private static final int MANY_USERS = 50;

  /** A user is in the middle of a visit until they have been idle for this many median ages. */
  private static final double VISIT = 0.002;

  private static final double LOG_OF_HALF = StrictMath.log(0.5);

  public static Pace of(Log log) {
    long present = Trend.present(log);
    long[] times =
        log.rows().stream()
            .flatMapToLong(Row::allTimes)
            .filter(time -> time != Reaction.UNKNOWN_TIME && time <= present)
            .sorted()
            .toArray();
    double medianAge = times.length == 0 ? 0 : (double) present - times[(times.length - 1) / 2];
    boolean real = medianAge >= SHORTEST_MEDIAN_AGE && !startTogether(log);
    return new Pace(present, real ? medianAge : 0);
  }

  /** Whether the times say when things happened. */
  public boolean isKnown() {
    return medianAge > 0;
  }

  /** A number of milliseconds in median ages; 0 if it is negative, or the pace is unknown. */
  public double inMedianAges(double millis) {
    return isKnown() ? Math.max(0, millis) / medianAge : 0;
  }

  /** What is left of 1 after so many milliseconds, at a half-life in median ages. */
  public double faded(double millis, double halfLife) {
    return StrictMath.exp(LOG_OF_HALF * inMedianAges(millis) / halfLife);
  }

  /**
   * The moment at which a user's history is read. It stands still while nobody gives feedback, so a
   * set does not depend on the clock, and an old log that is loaded today is as fresh as it was.
   */
  public long momentFor(Profile user) {
    return Math.max(user.lastActive(), Math.min(user.now(), present));
  }

  /** For how many median ages the user has done nothing. */
  public double idle(Profile user) {
    return inMedianAges((double) momentFor(user) - user.lastActive());
  }

  /** Whether the user's last visit is over, so that their set is for the next one. */
  public boolean isBetweenVisits(Profile user) {
    return idle(user) > VISIT;
  }

  private static boolean startTogether(Log log) {
    Map<Long, Integer> starts = new HashMap<>();
    int users = 0;
    for (Row row : log.rows()) {
      long start = row.allTimes().min().orElse(0);
      if (row.length() > 0 && start < row.times()[row.length() - 1]) {
        starts.merge(start, 1, Integer::sum);
        users++;
      }
    }
    return users >= MANY_USERS && Collections.max(starts.values()) >= COMMON_START * users;
  }
}
