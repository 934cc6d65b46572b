package io.medley.solvers.algorithm;

import io.medley.solvers.algorithm.Oracles.GrowingSet;

/**
 * Adds the best element that fits until none gains, re-evaluating only those that might be best.
 */
public final class LazyGreedy implements Algorithm {

  /** Greedy has no settings. */
  public LazyGreedy() {}

  @Override
  public Outcome solve(Problem problem) {
    Oracles oracles = new Oracles(problem);
    GrowingSet set = grow(LazyCandidates.exact(oracles, oracles.singletons()));
    return oracles.outcome(
        set, problem.objective().monotone() ? problem.constraint().k() + 1.0 : null);
  }

  static GrowingSet grow(CandidateList candidates) {
    while (candidates.best() != CandidateList.NONE) {
      candidates.takeBest();
    }
    return candidates.set();
  }
}
