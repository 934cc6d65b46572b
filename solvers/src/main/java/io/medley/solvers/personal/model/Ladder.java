package io.medley.solvers.personal.model;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.Log;
import io.medley.solvers.personal.feedback.Log.Row;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The half-lives at which a model counts each item's recent users. Each of these rungs is a quarter
 * of the one before. Where the pace is known, the second is the median age.
 *
 * @param longest the first, in milliseconds; 0 for a log without times, which has no rungs
 */
@Internal
public record Ladder(double longest) {
  public static final Ladder NONE = new Ladder(0);

  private static final int RUNGS = 8;
  private static final int STEP = 4;

  public static Ladder of(Log log, Pace pace) {
    if (pace.isKnown()) {
      return new Ladder(STEP * pace.medianAge());
    }
    long first =
        log.rows().stream()
            .flatMapToLong(Row::allTimes)
            .filter(time -> time != Reaction.UNKNOWN_TIME)
            .min()
            .orElse(pace.present());
    return new Ladder(Math.max(0, (double) pace.present() - first));
  }

  int rungs() {
    return longest > 0 ? RUNGS : 0;
  }

  DoubleStream halfLives() {
    return IntStream.range(0, rungs()).mapToDouble(this::halfLife);
  }

  /**
   * An item's recent users at any half-life, from the two nearest rungs. The logarithm of a count
   * is taken to be linear in the rate of fading, as it is exactly where all its users came at once.
   */
  public double recentUsers(Popularity item, double halfLife) {
    float[] counts = item.ladder();
    if (counts.length == 0) {
      return item.recentUsers();
    }
    int longer = 0;
    while (longer < RUNGS - 2 && halfLife(longer + 1) > halfLife && counts[longer + 2] > 0) {
      longer++;
    }
    if (counts[longer + 1] == 0) {
      return 0;
    }
    double steps = (halfLife(longer) / halfLife - 1) / (STEP - 1);
    return counts[longer] * StrictMath.pow(Math.min(1, counts[longer + 1] / counts[longer]), steps);
  }

  private double halfLife(int rung) {
    return Math.scalb(longest, -2 * rung);
  }
}
