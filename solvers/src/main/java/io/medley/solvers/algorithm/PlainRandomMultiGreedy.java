package io.medley.solvers.algorithm;

import io.medley.solvers.algorithm.Oracles.GrowingSet;
import java.util.List;
import java.util.stream.Stream;

/** RandomMultiGreedy without lazy evaluation: every pick is exactly the best, at O(ℓnr) queries. */
record PlainRandomMultiGreedy(Tuning tuning) implements Algorithm {

  @Override
  public Outcome solve(Problem problem) {
    int setCount = RandomMultiGreedy.setCount(tuning);
    Coin coin = RandomMultiGreedy.coin(tuning, problem);
    Oracles oracles = new Oracles(problem);
    Singletons singletons = oracles.singletons();
    List<EagerCandidates> lists =
        Stream.generate(() -> new EagerCandidates(oracles, singletons)).limit(setCount).toList();
    GrowingSet answer = RandomMultiGreedy.grow(oracles, singletons, lists, coin);
    return oracles.outcome(answer, RandomMultiGreedy.ratio(problem, setCount, coin.probability()));
  }
}
