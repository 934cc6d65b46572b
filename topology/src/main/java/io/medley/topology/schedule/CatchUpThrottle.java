package io.medley.topology.schedule;

import io.medley.solvers.Internal;
import io.medley.solvers.limits.Backoff;

/**
 * Spaces periodic selections out while this instance is behind its input. They would describe a
 * catalogue that is already out of date, and take the cores that it needs to catch up.
 */
@Internal
public final class CatchUpThrottle {
  /** A record that is this old has waited for several commits, which a removal must not. */
  private static final long LATE_MILLIS = 300;

  private static final long VERY_LATE_MILLIS = 1_000;

  /** An instance is behind for this long after it reads such a record. */
  private static final long BEHIND_MILLIS = 1_000;

  private static final Backoff BETWEEN_ROUNDS = Backoff.times(4).atMost(5_000);

  private volatile long behindUntil;
  private volatile long farBehindUntil;

  /** Notes a record that any stream thread reads; one without a timestamp says nothing. */
  public void read(long sentAt, long now) {
    if (sentAt > 0 && now - sentAt > LATE_MILLIS) {
      behindUntil = now + BEHIND_MILLIS;
      if (now - sentAt > VERY_LATE_MILLIS) {
        farBehindUntil = behindUntil;
      }
    }
  }

  public boolean isBehind(long now) {
    return now < behindUntil;
  }

  /** Whether it is so far behind that work which others wait for should pause too. */
  public boolean isFarBehind(long now) {
    return now < farBehindUntil;
  }

  public Rounds newRounds() {
    return new Rounds();
  }

  /**
   * Starts one catalogue's feeds together, in a round, so that they share one snapshot and one
   * update of its statistics. After a round, wait four times as long as its slowest selection took.
   */
  public final class Rounds {
    private long lastAt;

    /** When periodic selections may next start; an answer of {@code now} begins a round. */
    public long next(long slowestSolveMillis, long now) {

      long next = Math.min(lastAt + BETWEEN_ROUNDS.after(slowestSolveMillis), behindUntil);
      if (next > now) {
        return next;
      }
      lastAt = now;
      return now;
    }
  }
}
