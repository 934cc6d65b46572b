package io.medley.solvers.objective;

import io.medley.solvers.objective.Refinable.LinearBounds;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.PairCost;
import io.medley.solvers.similarity.Similarity;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;
import java.util.Arrays;

/** A {@link Pairwise} function as it looks from one set. */
final class PairwiseTangent implements Refinable.Tangent {
  /** The bound is tightened until the set is known to be worth this share of it. */
  private static final double CERTIFIED = 0.996;

  private static final int MOST_STEPS = 16;
  private static final int SUBSTITUTES = 48;

  private final Pairwise function;
  private final int[] set;
  private final PairwiseBound first;
  private final double[] weights;

  PairwiseTangent(Pairwise function, int[] set) {
    this.function = function;
    this.set = set;
    Space space = function.candidates().space();
    // The catalogue keeps the sums of exp-distance, which the report's coverage needs too.
    double[] sums =
        space.similarity() instanceof Similarity.Cosine
            ? space.cosineSums(set)
            : PairwiseBound.byElement(space, function.candidates().sumsTo(set));
    first = PairwiseBound.at(function, function.cost().tangentAt(0), set, sums);
    weights = first.weights();
  }

  @Override
  public double[] worth() {
    PairCost cost = function.cost();
    if (cost.isLinear()) {
      return weights;
    }
    double[] worth = new double[weights.length];
    function.of(set).gains(Elements.all(worth.length), 0, worth.length, worth);
    int[] same = new int[Block.WIDTH];
    same[0] = Tiles.ONE;
    // A member's gain counts its pair with itself. Another element's counts a pair with the member
    // that it would replace, for which half the slope is a guess.
    double correction = cost.ofRow(same)[0] * cost.unit() - first.line().slope() / 2;
    for (int member : set) {
      worth[member] += correction;
    }
    return worth;
  }

  /** An element that is close to a member gains little beside it, but may be the better one. */
  @Override
  public int[] substitutes() {
    return function.cost().isLinear() ? new int[0] : Top.of(weights, SUBSTITUTES);
  }

  @Override
  public double upperBound(LinearBounds allowed, double attained) {
    double bound =
        function.cost().isLinear()
            ? first.constant() + allowed.searched(weights, attained - first.constant())
            : tightened(allowed, attained / CERTIFIED);
    if (Arrays.stream(Elements.at(function.own(), set)).sum() < bound) {
      // Costs are not negative, so leaving them out gives a bound too. It is no lower than this set
      // without its costs.
      bound = Math.min(bound, allowed.relaxed(function.own()));
    }
    return bound;
  }

  /** The line that touches the cost at the set's mean similarity fits a full set best. */
  private PairwiseBound atMeanSimilarity() {
    if (set.length < Math.max(2, function.rank())) {
      return first;
    }
    double mean = (first.inside() - set.length) / set.length / (set.length - 1);
    return PairwiseBound.at(function, function.cost().tangentAt(mean), set, first.sums());
  }

  /** Where the target is out of reach, the aim is to come near the lowest bound there is. */
  private double aim(PairwiseBound blend, double enough) {
    return blend.floor() < enough ? enough : 1.003 * blend.floor();
  }

  /** Tries other blends until the bound is low enough, or until none can be much lower. */
  private double tightened(LinearBounds allowed, double enough) {
    PairwiseBound blend = atMeanSimilarity();
    double[] current = blend.weights();
    double[] bestWeights = current;
    double bestConstant = blend.constant();
    double best = bestConstant + allowed.relaxed(current);
    if (!allowed.thorough()) {
      return best;
    }
    for (int step = 0; step < MOST_STEPS && best > aim(blend, enough); step++) {
      blend = blend.improved(allowed, current);
      current = blend.weights();
      double bound = blend.constant() + allowed.relaxed(current);
      if (bound < best) {
        best = bound;
        bestWeights = current;
        bestConstant = blend.constant();
      }
    }
    // Under limits, the linear program may take fractions of items that no set can.
    return best <= aim(blend, enough)
        ? best
        : Math.min(best, bestConstant + allowed.searched(bestWeights, enough - bestConstant));
  }
}
