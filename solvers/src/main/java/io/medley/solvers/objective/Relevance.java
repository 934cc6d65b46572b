package io.medley.solvers.objective;

import io.medley.solvers.catalog.Candidates;
import java.util.stream.IntStream;

/** How much each candidate is wanted for its own sake. */
final class Relevance {
  /** Above 0, so that even the least relevant item is better than an empty place. */
  static final double LEAST = 0.01;

  private Relevance() {}

  /**
   * The scores, stretched to run from {@link #LEAST} to 1; an item without one ranks with the
   * lowest. Where no candidate has a score, similarity to the whole catalogue stands in.
   */
  static double[] of(Candidates candidates) {
    if (scored(candidates)) {
      return ofScores(candidates);
    }
    double[] values = new double[candidates.size()];
    long[] sums = candidates.sums();
    int[] slots = candidates.space().slots();
    for (int element = 0; element < values.length; element++) {
      values[element] = (double) sums[slots[element]];
    }
    return stretch(values);
  }

  /** The same from the scores alone; without any, every candidate has {@link #LEAST}. */
  static double[] ofScores(Candidates candidates) {
    double[] values = new double[candidates.size()];
    for (int element = 0; element < values.length; element++) {
      // Halved, so that the range of any two doubles is finite.
      values[element] = candidates.score(element) / 2;
    }
    return stretch(values);
  }

  /**
   * What {@link #ofScores} would give a score of 0. NaN where 0 says nothing, since some scores are
   * negative or all are the same.
   */
  static double ofZero(Candidates candidates) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int element = 0; element < candidates.size(); element++) {
      double score = candidates.score(element);
      low = score < low ? score : low;
      high = score > high ? score : high;
    }
    return low >= 0 && high > low ? LEAST - (1 - LEAST) * (low / (high - low)) : Double.NaN;
  }

  /** Whether any came with a score. A later page gives all candidates scores of its own making. */
  static boolean haveOwnScores(Candidates candidates) {
    return scored(candidates)
        && (candidates.isRanked()
            || IntStream.range(0, candidates.size())
                .anyMatch(e -> !Double.isNaN(candidates.get(e).score())));
  }

  private static boolean scored(Candidates candidates) {
    for (int element = 0; element < candidates.size(); element++) {
      if (!Double.isNaN(candidates.score(element))) {
        return true;
      }
    }
    return false;
  }

  private static double[] stretch(double[] values) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      low = value < low ? value : low;
      high = value > high ? value : high;
    }
    for (int i = 0; i < values.length; i++) {
      double share = high > low ? (values[i] - low) / (high - low) : 1;
      values[i] = Double.isNaN(values[i]) ? LEAST : LEAST + (1 - LEAST) * share;
    }
    return values;
  }
}
