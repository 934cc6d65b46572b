package io.medley.solvers.outcome;

import io.medley.solvers.outcome.ItemCounts.Faded;
import java.util.Arrays;
import java.util.Collection;

/**
 * How much attention each band of positions gets, by the position-based click model: a click needs
 * the user to look there, and to want the item. The two are fitted in turn, so better items being
 * put first does not pass for attention.
 */
final class Attention {
  private static final int ROUNDS = 12;

  /** A band counts as average until it has had about this many clicks. */
  private static final double PRIOR_CLICKS = 30;

  private static final double PRIOR_CLICKS_OF_AN_ITEM = 0.5;

  private final double[] byBand = new double[ItemCounts.BANDS];

  /** Fits it so that the average showing gets 1. */
  Attention(Collection<Faded> items, double meanRate) {
    Arrays.fill(byBand, 1);
    for (int round = 0; round < ROUNDS; round++) {
      refit(items, meanRate);
    }
  }

  /** An item's showings, each counted by its attention. */
  double shown(Faded item) {
    double sum = 0;
    for (int band = 0; band < byBand.length; band++) {
      sum += byBand[band] * item.shown()[band];
    }
    return sum;
  }

  static double sum(float[] byBand) {
    double sum = 0;
    for (float count : byBand) {
      sum += count;
    }
    return sum;
  }

  private void refit(Collection<Faded> items, double meanRate) {
    double[] clicks = new double[byBand.length];
    double[] expected = new double[byBand.length];
    double[] shown = new double[byBand.length];
    for (Faded item : items) {
      double rate =
          (sum(item.clicks()) + PRIOR_CLICKS_OF_AN_ITEM)
              / (shown(item) + PRIOR_CLICKS_OF_AN_ITEM / meanRate);
      for (int band = 0; band < byBand.length; band++) {
        clicks[band] += item.clicks()[band];
        expected[band] += rate * item.shown()[band];
        shown[band] += item.shown()[band];
      }
    }
    double attention = 0;
    for (int band = 0; band < byBand.length; band++) {
      byBand[band] = (clicks[band] + PRIOR_CLICKS) / (expected[band] + PRIOR_CLICKS);
      attention += byBand[band] * shown[band];
    }
    double mean = attention / Arrays.stream(shown).sum();
    Arrays.setAll(byBand, band -> byBand[band] / mean);
  }
}
