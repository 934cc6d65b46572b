package io.medley.solvers.algorithm;

import io.medley.solvers.algorithm.Oracles.GrowingSet;
import io.medley.solvers.objective.Objective;
import java.util.Arrays;

/**
 * The randomised double greedy of Buchbinder et al.: finds a subset with half the value of the best
 * subset, in expectation. Sets cannot shrink, so it makes a quadratic number of additions.
 */
final class DoubleGreedy {
  private DoubleGreedy() {}

  static GrowingSet subsetOf(GrowingSet whole, Oracles oracles, long seed) {
    Problem problem = oracles.problem();
    if (problem.objective().monotone()) {
      return whole;
    }
    int[] elements = whole.elements();
    TrialSet trial = new TrialSet(problem.objective());
    GrowingSet kept = oracles.newSet();
    for (int i = 0; i < elements.length; i++) {
      Objective.Gains others =
          trial.holding(kept.elements(), Arrays.copyOfRange(elements, i + 1, elements.length));
      oracles.count(1, 0);
      double forDropping = Math.max(0, -others.gain(elements[i]));
      double forKeeping = Math.max(0, kept.gain(elements[i]));
      double toss = Coin.uniform(seed, problem.keys().applyAsLong(elements[i]));
      if (forDropping == 0 || toss * (forKeeping + forDropping) < forKeeping) {
        kept.add(elements[i]);
      }
    }
    return kept;
  }
}
