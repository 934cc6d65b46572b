package io.medley.solvers.personal.training;

import io.medley.solvers.personal.model.Vectors;
import java.util.Arrays;

/**
 * The candidates of one example that trees correct, and the loss that the trees lower. Each
 * candidate is taken or not, with odds in proportion to the exponential of its score. So an item
 * that is as good as certain, such as a weekly order, stops drawing the trees' attention.
 */
final class Shortlist {
  private static final int STEPS = 3;
  private final double[] scores;
  private final float[] gains;
  private final double taken;
  private final double weight;

  /** Takes the linear scores of all the example's candidates, and the places of the best. */
  Shortlist(Example example, double[] allScores, int[] places) {
    scores = Arrays.stream(places).mapToDouble(place -> allScores[place]).toArray();
    gains = example.among(places).gains();
    taken = Vectors.sum(gains);
    weight = example.weight();
  }

  int size() {
    return scores.length;
  }

  /** Whether the user took some of them, and not all. */
  boolean teaches() {
    return taken > 0 && taken < size();
  }

  /** Fills in its rows' part of {@link TreeLearner.Loss#derivatives}. */
  void derivatives(int firstRow, double[] predictions, float[] slopes, float[] curvatures) {
    float[] shares = new float[size()];
    for (int i = 0; i < shares.length; i++) {
      shares[i] = (float) (scores[i] + predictions[firstRow + i]);
    }
    ChoiceModel.softmax(shares);
    double scale = scale(shares);
    for (int i = 0; i < shares.length; i++) {
      double chance = chance(scale * shares[i]);
      slopes[firstRow + i] = (float) (weight * (chance - gains[i]));
      curvatures[firstRow + i] = (float) (weight * chance * (1 - chance));
    }
  }

  /**
   * What turns the shares into odds under which the user is expected to take as many as they did.
   * Newton's method comes at it from below, and so never overshoots.
   */
  private double scale(float[] shares) {
    double scale = taken;
    for (int step = 0; step < STEPS; step++) {
      double expected = 0;
      double variance = 0;
      for (float share : shares) {
        double chance = chance(scale * share);
        expected += chance;
        variance += chance * (1 - chance);
      }
      scale += scale * (taken - expected) / variance;
    }
    return scale;
  }

  private static double chance(double odds) {
    return odds / (1 + odds);
  }
}
