package io.medley.solvers.personal.pairs;

import io.medley.solvers.Internal;

/**
 * A catalogue's pair counts as recommenders read them. The service keeps them up to date event by
 * event, with {@link PairWindow}s; commands count a whole log at once. Both give equal neighbours.
 */
@Internal
@FunctionalInterface
public interface PairCounts {
  /** No pairs at all. */
  PairCounts NONE = item -> Neighbours.NONE;

  /**
   * The item's strongest pairs now. Solver threads call this for each recent item of each user, so
   * it must be quick, and should return the same object for as long as nothing in it changes.
   */
  Neighbours neighbours(String item);
}
