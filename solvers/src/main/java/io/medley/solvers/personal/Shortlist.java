package io.medley.solvers.personal;

import java.util.Arrays;
import java.util.BitSet;

/** Finds the most relevant few hundred among many, in no order, for less than a heap costs. */
final class Shortlist {
  /** The value of an item that must not be kept. */
  static final double EXCLUDED = Double.NEGATIVE_INFINITY;

  private static final int GROUPS_FOR_EACH_PLACE = 2;

  private Shortlist() {}

  /**
   * The positions of the highest values, leaving out {@link #EXCLUDED}; among equals, the first.
   */
  static BitSet of(double[] values, int count) {
    double floor = floor(values, count);
    BitSet kept = new BitSet(values.length);
    for (int i = 0; i < values.length; i++) {
      if (values[i] >= floor && values[i] != EXCLUDED) {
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

  /**
   * A threshold that at least {@code count} values reach. The values are dealt into groups, and
   * that many groups have a maximum at or above it.
   */
  private static double floor(double[] values, int count) {
    int groups = GROUPS_FOR_EACH_PLACE * count;
    if (count >= values.length || groups >= values.length) {
      return EXCLUDED;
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
