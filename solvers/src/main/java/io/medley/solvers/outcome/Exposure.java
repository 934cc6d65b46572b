package io.medley.solvers.outcome;

import io.medley.solvers.Internal;
import java.time.Duration;
import java.util.List;

/**
 * What one user has been shown lately.
 *
 * @param seed of this user's random draws; it changes with each list that they are shown
 * @param items the one that was shown last comes first
 */
@Internal
public record Exposure(long seed, List<Seen> items) {
  public static final Exposure NONE = new Exposure(0, List.of());

  private static final long HALF_LIFE_MILLIS = Duration.ofDays(2).toMillis();
  private static final int HALF_LIVES_TO_RECOVER = 5;

  /**
   * One item.
   *
   * @param skips how often it was passed over since its last click, faded to when it was last shown
   */
  public record Seen(String item, boolean clicked, double skips, long lastShown) {
    /** After it has been shown once more, at a later time. */
    public Seen then(boolean click, long time) {
      return new Seen(item, clicked || click, click ? 0 : skipsAt(time) + 1, time);
    }

    double skipsAt(long time) {
      return skips * StrictMath.pow(0.5, Math.max(0, time - lastShown) / (double) HALF_LIFE_MILLIS);
    }
  }

  /** When all skips have as good as faded; {@link Long#MAX_VALUE} if they have by now. */
  public long recoversAt(long now) {
    long time =
        items.isEmpty() ? now : items.get(0).lastShown() + HALF_LIVES_TO_RECOVER * HALF_LIFE_MILLIS;
    return time > now ? time : Long.MAX_VALUE;
  }
}
