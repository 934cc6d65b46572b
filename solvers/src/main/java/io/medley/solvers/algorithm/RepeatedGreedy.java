package io.medley.solvers.algorithm;

import io.medley.solvers.algorithm.Oracles.GrowingSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * RepeatedGreedy of Feldman, Harshaw and Karbasi (2017): greedy passes, each over what the earlier
 * ones left, with double greedy on each result.
 */
record RepeatedGreedy(Tuning tuning, boolean lazy) implements Algorithm {

  @Override
  public Outcome solve(Problem problem) {
    int passes = tuning.sets() == null ? bestPasses(problem) : tuning.sets();
    Oracles oracles = new Oracles(problem);
    Singletons singletons = oracles.singletons();
    List<GrowingSet> results = new ArrayList<>();
    List<Integer> used = new ArrayList<>();

    for (int pass = 0; pass < passes; pass++) {
      CandidateList candidates =
          lazy
              ? LazyCandidates.exact(oracles, singletons)
              : new EagerCandidates(oracles, singletons);
      used.forEach(candidates::retire);
      GrowingSet set = LazyGreedy.grow(candidates);
      results.add(set);
      results.add(DoubleGreedy.subsetOf(set, oracles, tuning.seed()));
      for (int element : set.elements()) {
        used.add(Arrays.binarySearch(singletons.elements(), element));
      }
    }
    return oracles.outcome(oracles.mostValuable(singletons, results), ratio(problem, passes));
  }

  /** At least two: one pass has no ratio, even on a matroid, if its first pick spoils the rest. */
  private static int bestPasses(Problem problem) {
    return Math.max(2, (int) Math.ceil(Math.sqrt(problem.constraint().k())));
  }

  private static @Nullable Double ratio(Problem problem, int passes) {
    double k = problem.constraint().k();
    if (passes == bestPasses(problem)) {
      return k + 2 * Math.sqrt(k) + 3 + 6 / Math.sqrt(k);
    }
    if (passes >= 2) {
      return passes * (k + passes) / (passes - 1);
    }
    return problem.objective().monotone() ? k + 1 : null;
  }
}
