package io.medley.solvers.personal;

import java.util.Arrays;
import java.util.BitSet;

/** Finds the most relevant few hundred among many, in no order, for less than a heap costs. */
final class Highest {
  private static final int GROUPS_FOR_EACH_PLACE = 2;

  private Highest() {}

  /**
   * The positions of the highest values, leaving out {@link Ranking#NEVER}; among equals, the
   * first.
   */
  static BitSet of(double[] values, int count) {
    double floor = floor(values, count);
    BitSet kept = new BitSet(values.length);
    for (int i = 0; i < values.length; i++) {
      if (values[i] >= floor && values[i] != Ranking.NEVER) {
        kept.set(i);
      }
    }
    int surplus = kept.cardinality() - count;
    if (surplus <= 0) {
      return kept;
    }
    double[] sorted = kept.stream().mapToDouble(i -> values[i]).sorted().toArray();
    double cut = sorted[surplus];
    int tiesToDrop = (int) Arrays.stream(sorted, 0, surplus).filter(v -> v == cut).count();
    for (int i = kept.length() - 1; i >= 0; i = kept.previousSetBit(i - 1)) {
      if (values[i] < cut || (values[i] == cut && tiesToDrop-- > 0)) {
        kept.clear(i);
      }
    }
    return kept;
  }

  /** A value that at least so many reach: each group has a member as high as its maximum. */
  private static double floor(double[] values, int count) {
    int groups = GROUPS_FOR_EACH_PLACE * count;
    if (groups >= values.length) {
      return Ranking.NEVER;
    }
    double[] maxima = Arrays.copyOf(values, groups);
    for (int from = groups; from < values.length; from += groups) {
      for (int group = 0; group < Math.min(groups, values.length - from); group++) {
        maxima[group] = Math.max(maxima[group], values[from + group]);
      }
    }
    Arrays.sort(maxima);
    return maxima[groups - count];
  }
}
