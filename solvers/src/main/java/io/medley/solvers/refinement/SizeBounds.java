package io.medley.solvers.refinement;

import io.medley.solvers.objective.Refinable.LinearBounds;
import io.medley.solvers.objective.Top;

/**
 * Bounds by the size of a set alone, which takes no linear program and loses little under loose
 * limits.
 *
 * @param known an allowed set
 */
record SizeBounds(int rank, int[] known) implements LinearBounds {
  @Override
  public double relaxed(double[] weights) {
    double sum = 0;
    for (int element : Top.of(weights, rank)) {
      sum += Math.max(0, weights[element]);
    }
    return sum;
  }

  @Override
  public double searched(double[] weights, double enough) {
    return relaxed(weights);
  }

  @Override
  public int[] heavySet(double[] weights) {
    return known;
  }

  @Override
  public boolean thorough() {
    return false;
  }
}
