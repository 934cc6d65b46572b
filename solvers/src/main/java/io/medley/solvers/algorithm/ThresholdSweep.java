package io.medley.solvers.algorithm;

import io.medley.solvers.algorithm.Oracles.GrowingSet;
import io.medley.solvers.threads.Cancellation;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Grows disjoint sets by offering them every element at each step of a falling threshold. */
final class ThresholdSweep {

  /** Says which set, if any, takes an element. */
  interface Rule {
    @Nullable ThresholdSet taker(List<ThresholdSet> sets, int position, double threshold);
  }

  private final Oracles oracles;
  private final Singletons singletons;
  private final List<ThresholdSet> sets;

  ThresholdSweep(Oracles oracles, int setCount, boolean lazy) {
    Singletons all = oracles.singletons();
    this.oracles = oracles;
    this.singletons = all;
    this.sets =
        Stream.generate(() -> new ThresholdSet(oracles, all, lazy)).limit(setCount).toList();
  }

  /**
   * Multiplies the threshold by {@code step}, from the best singleton for as long as it is above
   * {@code floor} times that, and returns the most valuable set.
   */
  GrowingSet run(double step, double floor, Rule rule) {
    double top = singletons.bestGain();
    double ceiling = top;
    for (double share = 1; share > floor && ceiling > 0; share *= step) {
      if (share * top <= ceiling) {
        pass(share * top, rule);
        ceiling = sets.stream().mapToDouble(ThresholdSet::ceiling).max().orElseThrow();
      }
    }
    return oracles.mostValuable(singletons, sets.stream().map(ThresholdSet::set).toList());
  }

  private void pass(double threshold, Rule rule) {
    Cancellation.check();
    for (int position = 0; position < singletons.count(); position++) {
      ThresholdSet taker = rule.taker(sets, position, threshold);
      if (taker != null) {
        taker.add(position);
        for (ThresholdSet set : sets) {
          set.retire(position);
        }
      }
    }
  }
}
