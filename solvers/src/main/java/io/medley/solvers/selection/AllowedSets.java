package io.medley.solvers.selection;

import io.medley.solvers.constraint.Quotas;
import io.medley.solvers.constraint.Tally;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Objective;
import io.medley.solvers.objective.Top;
import io.medley.solvers.refinement.LinearSolver;
import java.util.BitSet;
import java.util.function.Supplier;

/**
 * The sets that a selection may return.
 *
 * @param quotas limits, and floors that are known to be within reach
 * @param pins the elements that every set holds
 * @param example one such set
 */
record AllowedSets(Quotas quotas, int[] pins, int[] example) {

  /** The heaviest set found among those that miss the fewest floors. */
  int[] heaviest(double[] weights) {
    return new LinearSolver(quotas, weights.length, pins, example, true).best(weights);
  }

  /**
   * The pins, and just enough valuable elements to meet the floors. Algorithms know only of limits,
   * so they start from these.
   */
  int[] core(Objective objective) {
    return core(
        () -> {
          double[] alone = new double[objective.size()];
          objective.empty().gains(Elements.all(alone.length), 0, alone.length, alone);
          return alone;
        });
  }

  /** The same, where each element's value is given, if it is needed. */
  int[] core(Supplier<double[]> values) {
    if (quotas.of(pins).missing() == 0) {
      return pins;
    }
    double[] alone = values.get();
    int[] set = heaviest(alone);
    int[] byWorth = Elements.at(set, Top.of(Elements.at(alone, set), set.length));
    Tally tally = quotas.of(set);
    BitSet core = Elements.setOf(set);
    BitSet pinned = Elements.setOf(pins);
    for (int i = byWorth.length - 1; i >= 0; i--) {
      int element = byWorth[i];
      tally.remove(element);
      if (tally.missing() > 0 || pinned.get(element)) {
        tally.add(element);
      } else {
        core.clear(element);
      }
    }
    return core.stream().toArray();
  }
}
