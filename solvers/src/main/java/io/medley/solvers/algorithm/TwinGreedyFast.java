package io.medley.solvers.algorithm;

import io.medley.solvers.algorithm.Oracles.GrowingSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * TwinGreedyFast of Han et al. (2020): two disjoint sets under a falling threshold, where an
 * element goes to the set in which it gains more.
 */
record TwinGreedyFast(Tuning tuning, boolean lazy) implements Algorithm {

  @Override
  public Outcome solve(Problem problem) {
    double epsilon = tuning.epsilon();
    double step = 1 / (1 + epsilon);
    // One step further, so that the last threshold is at most ε/r of the first.
    double floor = step * epsilon / Math.max(1, problem.constraint().rank());
    Oracles oracles = new Oracles(problem);
    GrowingSet answer =
        new ThresholdSweep(oracles, 2, lazy).run(step, floor, TwinGreedyFast::betterTwin);
    return oracles.outcome(answer, 2.0 * problem.constraint().k() + 2 + epsilon);
  }

  private static @Nullable ThresholdSet betterTwin(
      List<ThresholdSet> twins, int position, double threshold) {
    double first = twins.get(0).gainMeeting(position, threshold);
    double second = twins.get(1).gainMeeting(position, threshold);
    if (second > first) {
      return twins.get(1);
    }
    return first == ThresholdSet.BELOW ? null : twins.get(0);
  }
}
