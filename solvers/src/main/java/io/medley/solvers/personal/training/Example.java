package io.medley.solvers.personal.training;

import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.model.Vectors;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * A {@link Case} as the ranker sees it: the user's candidates with their signals.
 *
 * @param items the candidates' numbers
 * @param values by {@linkplain Columns column}, each candidate's value
 * @param gains for each candidate, from 0 to 1, how good it would have been to show it
 * @param idealGain the discounted gain of the best possible list, candidates or not
 * @param totalGain of all hidden items, candidates or not
 */
record Example(
    long time, int[] items, float[][] values, float[] gains, double idealGain, double totalGain) {
  static final float[] ZEROS = {};

  /** The length of the lists that are judged. */
  private static final int TOP = 10;

  /**
   * An example of these hidden items.
   *
   * @param all the gain of each, candidate or not
   */
  static Example of(long time, int[] items, float[][] values, float[] gains, double[] all) {
    int[] best = Top.of(all, TOP);
    double ideal = discounted(best.length, rank -> all[best[rank]]);
    return new Example(time, items, values, gains, ideal, Arrays.stream(all).sum());
  }

  /** False if no hidden item is among the candidates, so that no ranker would find one. */
  boolean teaches() {
    return Vectors.sum(gains) > 0;
  }

  float[] column(int number) {
    return number < values.length ? values[number] : ZEROS;
  }

  /** The same, with only the candidates in these places. */
  Example among(int[] places) {
    float[][] kept = new float[values.length][];
    Arrays.setAll(kept, column -> values[column].length == 0 ? ZEROS : at(values[column], places));
    return new Example(
        time, Elements.at(items, places), kept, at(gains, places), idealGain, totalGain);
  }

  /** The same, but every candidate has this column's mean. */
  Example withLevel(int number) {
    float[][] others = values.clone();
    others[number] = new float[gains.length];
    Arrays.fill(others[number], (float) (Vectors.sum(values[number]) / gains.length));
    return new Example(time, items, others, gains, idealGain, totalGain);
  }

  /**
   * What each gain counts for in fitting. Each user counts about as much as in the nDCG, so that a
   * few who take hundreds of items do not decide for all.
   */
  double weight() {
    return 1 / (Math.max(1, idealGain) * Math.sqrt(Math.max(1, totalGain / TOP)));
  }

  /** The gains, times the {@link #weight}. */
  float[] targets() {
    float[] targets = new float[gains.length];
    Vectors.addScaled(targets, (float) weight(), gains);
    return targets;
  }

  /** The nDCG under these scores, times {@link #share}. */
  double gain(double[] scores) {
    int[] best = Top.of(scores, TOP);
    return discounted(best.length, rank -> gains[best[rank]]) / Math.max(1, idealGain);
  }

  /** What it counts for in a mean: less than 1 if the user liked nothing much. */
  double share() {
    return Math.min(1, idealGain);
  }

  private static float[] at(float[] all, int[] places) {
    float[] some = new float[places.length];
    for (int i = 0; i < some.length; i++) {
      some[i] = all[places[i]];
    }
    return some;
  }

  private static double discounted(int length, IntToDoubleFunction gainAt) {
    double sum = 0;
    for (int rank = 0; rank < length; rank++) {
      sum += gainAt.applyAsDouble(rank) * StrictMath.log(2) / StrictMath.log(rank + 2);
    }
    return sum;
  }
}
