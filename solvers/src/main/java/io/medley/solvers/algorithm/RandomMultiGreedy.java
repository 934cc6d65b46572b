package io.medley.solvers.algorithm;

import io.medley.solvers.algorithm.Oracles.GrowingSet;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The accelerated RandomMultiGreedy of Han et al. (2021): grows disjoint sets together, keeping
 * each greedy pick with a fixed probability. By default there are two sets, and the probability is
 * {@code 2 / (1 + sqrt(k))}.
 */
public final class RandomMultiGreedy implements Algorithm {
  private final Tuning tuning;

  /** Uses every setting of the tuning. */
  public RandomMultiGreedy(Tuning tuning) {
    this.tuning = tuning;
  }

  @Override
  public Outcome solve(Problem problem) {
    int setCount = setCount(tuning);
    Coin coin = coin(tuning, problem);
    Oracles oracles = new Oracles(problem);
    Singletons singletons = oracles.singletons();
    List<LazyCandidates> lists = newLists(oracles, singletons, setCount);
    GrowingSet answer = grow(oracles, singletons, lists, coin);
    Double ratio = ratio(problem, setCount, coin.probability());
    return oracles.outcome(answer, ratio == null ? null : (1 + tuning.epsilon()) * ratio);
  }

  /** Grows the sets until none can gain, and returns the most valuable. */
  static GrowingSet grow(
      Oracles oracles, Singletons singletons, List<? extends CandidateList> lists, Coin coin) {
    for (CandidateList list = choose(lists); list != null; list = choose(lists)) {
      int pick = list.best();
      if (coin.keeps(oracles.problem().keys().applyAsLong(singletons.elements()[pick]))) {
        list.takeBest();
      }
      lists.forEach(each -> each.retire(pick));
    }
    return oracles.mostValuable(singletons, lists.stream().map(CandidateList::set).toList());
  }

  static int setCount(Tuning tuning) {
    return tuning.sets() == null ? 2 : tuning.sets();
  }

  static Coin coin(Tuning tuning, Problem problem) {
    Double given = tuning.keepProbability();
    return new Coin(
        tuning.seed(), given == null ? 2 / (1 + Math.sqrt(problem.constraint().k())) : given);
  }

  /**
   * The ratio without laziness. A single set has one only as plain greedy on a monotone function.
   */
  static @Nullable Double ratio(Problem problem, int sets, double probability) {
    int k = problem.constraint().k();
    if (sets >= 2) {
      return sets * (k + sets / probability - 1) / (sets - probability);
    }
    return probability == 1 && problem.objective().monotone() ? k + 1.0 : null;
  }

  private List<LazyCandidates> newLists(Oracles oracles, Singletons singletons, int setCount) {
    double epsilon = tuning.epsilon();
    double rank = Math.max(1, oracles.problem().constraint().rank());
    // At epsilon 0 this is infinite, which the cast turns into the largest int.
    int mostUpdates = (int) Math.ceil(Math.log(setCount * rank / epsilon) / Math.log1p(epsilon));
    GainQueue first = new GainQueue(singletons.gains());
    List<LazyCandidates> lists = new ArrayList<>();
    for (int i = 0; i < setCount; i++) {
      GainQueue queue = i == 0 ? first : new GainQueue(first);
      lists.add(new LazyCandidates(oracles, singletons, queue, epsilon, mostUpdates));
    }
    return lists;
  }

  /** The list whose best element gains most, the earliest among equals; null when all are spent. */
  private static @Nullable CandidateList choose(List<? extends CandidateList> lists) {
    CandidateList chosen = null;
    for (CandidateList list : lists) {
      if (list.best() != CandidateList.NONE
          && (chosen == null || list.bestGain() > chosen.bestGain())) {
        chosen = list;
      }
    }
    return chosen;
  }
}
