package io.medley.solvers.algorithm;

/**
 * The accelerated RandomMultiGreedy with its keep probability drawn from 0.9 to 1. It discards few
 * good picks, at the price of a weaker worst case.
 */
record RandomMultiGreedyPlus(Tuning tuning) implements Algorithm {

  @Override
  public Outcome solve(Problem problem) {
    // Mixing the seed keeps this draw apart from every element's coin.
    double probability = 0.9 + 0.1 * Coin.uniform(Coin.mix(tuning.seed()), -1);
    return new RandomMultiGreedy(tuning.withKeepProbability(probability)).solve(problem);
  }
}
