package io.medley.solvers.algorithm;

import io.medley.solvers.algorithm.Oracles.GrowingSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * FastSGS of Feldman, Harshaw and Karbasi (2020): several disjoint sets under a falling threshold,
 * where an element goes to the first set in which it meets the threshold.
 */
record FastSgs(Tuning tuning, boolean lazy) implements Algorithm {

  @Override
  public Outcome solve(Problem problem) {
    double epsilon = tuning.epsilon();
    double k = problem.constraint().k();
    int bestCount = (int) (2 + Math.sqrt(k + 2));
    int setCount = tuning.sets() == null ? Math.min(bestCount, Tuning.MAX_SETS) : tuning.sets();
    Oracles oracles = new Oracles(problem);
    GrowingSet answer =
        new ThresholdSweep(oracles, setCount, lazy)
            .run(1 - epsilon, epsilon / Math.max(1, problem.size()), FastSgs::firstTaker);
    double ratio = (k + 2 * Math.sqrt(k + 2) + 3) / Math.pow(1 - 2 * epsilon, 2);
    return oracles.outcome(answer, setCount == bestCount && epsilon < 0.5 ? ratio : null);
  }

  private static @Nullable ThresholdSet firstTaker(
      List<ThresholdSet> sets, int position, double threshold) {
    for (ThresholdSet set : sets) {
      if (set.gainMeeting(position, threshold) != ThresholdSet.BELOW) {
        return set;
      }
    }
    return null;
  }
}
