package io.medley.solvers.objective;

import io.medley.solvers.objective.Refinable.LinearBounds;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.PairCost.Line;
import io.medley.solvers.similarity.Similarity;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;

/**
 * A linear function that lies above a {@link Pairwise} one. Each pair's cost is replaced by a line
 * below it. Let G be a positive semidefinite matrix that is nowhere above the similarity, and x a
 * set's indicator. Then {@code x'Gx >= 2y'Gx - y'Gy} for any y, so the objective is at most a
 * constant plus a sum of weights. Here y is a blend of allowed sets.
 *
 * @param line nowhere above the cost
 * @param sums Gy, by element
 * @param inside y'Gy
 * @param own the blend's sum of its members' own worth
 * @param size the blend's number of members
 */
record PairwiseBound(
    Pairwise function, Line line, double[] sums, double inside, double own, double size) {
  /** The bound where y is one set, whose Gy is given. */
  static PairwiseBound at(Pairwise function, Line line, int[] set, double[] sums) {
    return new PairwiseBound(
        function, line, sums, sum(sums, set), sum(function.own(), set), set.length);
  }

  /** Gy for a set, where G is {@code exp-distance} itself, or the cosine without its clamp. */
  static double[] sumsTo(Space space, int[] set) {
    if (space.similarity() instanceof Similarity.Cosine) {
      return space.cosineSums(set);
    }
    long[] bySlot = new long[space.blocks().length * Block.WIDTH];
    space.comparisons().addSums(space.pack(set), space.blocks(), 1, bySlot);
    return byElement(space, bySlot);
  }

  /** Fixed-point sums by slot, as numbers by element. */
  static double[] byElement(Space space, long[] bySlot) {
    int[] slots = space.slots();
    double[] sums = new double[slots.length];
    for (int element = 0; element < sums.length; element++) {
      sums[element] = bySlot[slots[element]] * Tiles.UNIT;
    }
    return sums;
  }

  double[] weights() {
    double slope = line.slope();
    double lift = lift();
    double[] worth = function.own();
    double[] weights = new double[sums.length];
    for (int element = 0; element < weights.length; element++) {
      // The sum over pairs leaves out G's diagonal, which is at most 1.
      weights[element] = worth[element] + slope * (0.5 - sums[element]) + lift;
    }
    return weights;
  }

  double constant() {
    double pairs = (double) function.rank() * function.rank();
    // Each of the inequality's four sums over pairs may be off by the kernel's rounding.
    double rounding = 4 * Tiles.error(function.candidates().space().dimension()) * pairs;
    double costRounding = function.cost().isLinear() ? 0 : function.cost().unit() * pairs;
    return line.slope() / 2 * (inside + rounding) + costRounding;
  }

  /** The linear function's value at the blend. No choice of y gives a bound below this. */
  double floor() {
    return own + lift() * size - line.slope() / 2 * (inside - size);
  }

  /**
   * One step of the Frank-Wolfe method: moves the blend towards the set that these weights favour,
   * as far as raises {@link #floor} most.
   */
  PairwiseBound improved(LinearBounds allowed, double[] weights) {
    int[] set = allowed.heavySet(weights);
    PairwiseBound other = at(function, line, set, sumsTo(function.candidates().space(), set));
    double across = sum(sums, set);
    double slope = line.slope();
    double rise =
        other.own - own + (lift() + slope / 2) * (other.size - size) - slope * (across - inside);
    double bend = slope * (inside - 2 * across + other.inside);
    double step = rise <= 0 ? 0 : Math.min(1, rise / Math.max(bend, Double.MIN_NORMAL));
    double rest = 1 - step;
    double[] blended = other.sums;
    for (int element = 0; element < blended.length; element++) {
      blended[element] = rest * sums[element] + step * blended[element];
    }
    return new PairwiseBound(
        function,
        line,
        blended,
        rest * rest * inside + 2 * rest * step * across + step * step * other.inside,
        rest * own + step * other.own,
        rest * size + step * other.size);
  }

  /** The most that the line's intercept gives back for each member, which is in rank - 1 pairs. */
  private double lift() {
    return -line.intercept() * (function.rank() - 1) / 2;
  }

  private static double sum(double[] values, int[] set) {
    double sum = 0;
    for (int member : set) {
      sum += values[member];
    }
    return sum;
  }
}
