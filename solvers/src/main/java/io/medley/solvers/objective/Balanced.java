package io.medley.solvers.objective;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Candidates;

/**
 * Relevance against the similarity inside the set. For sets of at most m and a weight t, an element
 * gains {@code (1 - t) * relevance + t * (1 - similarity to the members / 2m)}.
 *
 * <p>Dividing by 2m keeps every gain positive on the union of any two allowed sets. So sets fill
 * up, and the function is monotone wherever the theorems look at it.
 */
@Internal
public final class Balanced {
  private Balanced() {}

  /** The objective, with the weight that gives this diversity on these candidates. */
  public static Refinable of(Candidates candidates, int rank, double diversity) {
    double[] relevance = Relevance.of(candidates);
    double weight =
        Calibration.weight(
            candidates,
            relevance,
            rank,
            diversity,
            (pool, theirs, size) -> t -> PairwisePool.of(pool, own(theirs, t), penalty(t, size)));
    return new Pairwise(candidates, own(relevance, weight), penalty(weight, rank), rank, true);
  }

  private static double[] own(double[] relevance, double weight) {
    double[] own = new double[relevance.length];
    for (int element = 0; element < own.length; element++) {
      own[element] = (1 - weight) * relevance[element] + weight;
    }
    return own;
  }

  private static double penalty(double weight, int rank) {
    return weight / (2.0 * Math.max(1, rank));
  }
}
