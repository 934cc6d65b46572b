package io.medley.solvers.refinement;

import io.medley.solvers.threads.Cancellation;

/**
 * A count of work done, in units of about a nanosecond. Searches stop by this and never by the
 * clock, so that a slow or busy machine gives the same answer.
 */
final class WorkCounter {
  private long spent;

  void spend(long work) {
    Cancellation.check();
    spent += work;
  }

  long spent() {
    return spent;
  }
}
