package io.medley.solvers.objective;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.similarity.PairCost;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;

/**
 * The members' similarities to the whole catalogue, less their similarities to each other. The
 * second sum runs over ordered pairs, and includes each member with itself.
 */
@Internal
public final class GraphCut {
  private GraphCut() {}

  /** The objective, for sets of at most {@code rank} candidates. */
  public static Refinable of(Candidates candidates, int rank) {
    Space space = candidates.space();
    long[] sums = candidates.sums();
    int[] slots = space.slots();
    double scale = candidates.audienceWeight() * Tiles.UNIT;
    double[] own = new double[slots.length];
    for (int element = 0; element < own.length; element++) {
      long sum = sums[slots[element]];
      // Only a vector that is similar to nothing can fail to be similar to itself.
      own[element] = scale * sum - (sum > 0 ? 1 : space.self(element));
    }
    return new Pairwise(candidates, null, new int[0], own, PairCost.linear(2), rank, false);
  }
}
