package io.medley.solvers.algorithm;

import java.util.Arrays;

/**
 * The elements worth considering, in rising order, each with its gain on the empty set. By
 * submodularity no other element can ever have a positive gain.
 */
record Singletons(int[] elements, double[] gains) {

  /** Keeps the positive entries; takes both arrays over. */
  static Singletons positive(int[] elements, double[] gains) {
    int kept = 0;
    for (int i = 0; i < gains.length; i++) {
      if (gains[i] > 0) {
        elements[kept] = elements[i];
        gains[kept++] = gains[i];
      }
    }
    return kept == elements.length
        ? new Singletons(elements, gains)
        : new Singletons(Arrays.copyOf(elements, kept), Arrays.copyOf(gains, kept));
  }

  int count() {
    return elements.length;
  }

  /** The highest gain, or 0 when there are no elements. */
  double bestGain() {
    return gains.length == 0 ? 0 : gains[best()];
  }

  /** The position of the highest gain, or -1 when there are no elements. */
  int best() {
    int best = -1;
    double most = 0;
    for (int i = 0; i < gains.length; i++) {
      if (gains[i] > most) {
        most = gains[i];
        best = i;
      }
    }
    return best;
  }
}
