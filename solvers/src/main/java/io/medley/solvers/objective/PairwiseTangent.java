package io.medley.solvers.objective;

import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.objective.Refinable.LinearBounds;
import io.medley.solvers.similarity.Similarity;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;
import java.util.Arrays;

/**
 * The tangent of a {@link Pairwise} function. For a positive semidefinite G that is nowhere above
 * the similarity, the indicator x of any set and the indicator y of this one, {@code x'Gx >= 2y'Gx
 * - y'Gy}; so the function is at most a constant plus a sum of weights.
 */
final class PairwiseTangent implements Refinable.Tangent {

  private final Pairwise function;
  private final double[] weights;
  private final double constant;
  private final double unpenalised;

  PairwiseTangent(Pairwise function, int[] set) {
    this.function = function;
    Space space = function.candidates().space();
    double penalty = function.penalty();
    weights = semidefiniteSums(function.candidates(), set);
    unpenalised = Arrays.stream(Elements.at(function.own(), set)).sum();
    double inside = 0;
    for (int member : set) {
      inside += weights[member];
    }
    // Each of the inequality's four sums over pairs may be off by the kernel's rounding.
    double rounding = 4 * Tiles.error(space.dimension()) * function.rank() * function.rank();
    constant = penalty / 2 * (inside + rounding);
    double[] own = function.own();
    for (int element = 0; element < weights.length; element++) {
      // The sum over pairs leaves out G's diagonal, which is at most 1.
      weights[element] = own[element] + penalty * (0.5 - weights[element]);
    }
  }

  @Override
  public double[] worth() {
    return weights;
  }

  @Override
  public double upperBound(LinearBounds allowed, double attained) {
    double bound = constant + allowed.searched(weights, attained - constant);
    if (unpenalised < bound) {
      // Similarities are not negative, so leaving the penalty out gives a bound too. It is no lower
      // than this set without its penalty.
      bound = Math.min(bound, allowed.relaxed(function.own()));
    }
    return bound;
  }

  /** Gy, where G is {@code exp-distance} itself, or the cosine without its clamp. */
  private static double[] semidefiniteSums(Candidates candidates, int[] set) {
    if (candidates.space().similarity() instanceof Similarity.Cosine) {
      return candidates.space().cosineSums(set);
    }
    long[] bySlot = candidates.sumsTo(set);
    int[] slots = candidates.space().slots();
    double[] sums = new double[slots.length];
    for (int element = 0; element < sums.length; element++) {
      sums[element] = bySlot[slots[element]] * Tiles.UNIT;
    }
    return sums;
  }
}
