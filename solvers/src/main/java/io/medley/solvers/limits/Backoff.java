package io.medley.solvers.limits;

import io.medley.solvers.Internal;

/**
 * How long to pause before work is done again: a multiple of some earlier time, within bounds. For
 * background work that is the time its last run took, so a factor of 4 holds it to a fifth of a
 * core. For a retry it is the last pause, so a factor of 2 doubles it. All times are in one unit,
 * which the caller chooses.
 */
@Internal
public record Backoff(long factor, long shortest, long longest) {
  /** One without bounds. */
  public static Backoff times(long factor) {
    return new Backoff(factor, 0, Long.MAX_VALUE);
  }

  /** The pauses between retries. The first comes {@link #after} a pause of 0. */
  public static Backoff doubling(long first, long longest) {
    return new Backoff(2, first, longest);
  }

  public Backoff atLeast(long pause) {
    return new Backoff(factor, pause, longest);
  }

  public Backoff atMost(long pause) {
    return new Backoff(factor, shortest, pause);
  }

  /** The pause that follows a run, or a pause, of this length. */
  public long after(long length) {
    return Math.max(shortest, Math.min(factor * length, longest));
  }
}
