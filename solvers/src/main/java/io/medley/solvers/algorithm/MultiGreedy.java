package io.medley.solvers.algorithm;

/** The deterministic form of the accelerated RandomMultiGreedy: more sets, and every pick kept. */
record MultiGreedy(Tuning tuning) implements Algorithm {

  @Override
  public Outcome solve(Problem problem) {
    int k = problem.constraint().k();
    int bestCount = (int) Math.ceil(Math.sqrt(k)) + 1;
    int setCount = tuning.sets() == null ? Math.min(bestCount, Tuning.MAX_SETS) : tuning.sets();
    Outcome outcome =
        new RandomMultiGreedy(tuning.withSets(setCount).withKeepProbability(1.0)).solve(problem);
    return setCount == bestCount
        ? outcome.withGuarantee((1 + tuning.epsilon()) * (k + Math.sqrt(k) + bestCount))
        : outcome;
  }
}
