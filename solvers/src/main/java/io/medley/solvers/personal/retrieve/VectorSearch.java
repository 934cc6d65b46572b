package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.model.Vectors;

/** One kind of the items' vectors, and a way to find those that suit a direction. */
@Internal
public interface VectorSearch {
  ItemVectors vectors();

  /** What an item's vector is multiplied by, so that none is longer than 1. */
  float scale(int item);

  /**
   * The allowed items with the highest dot products, best first.
   *
   * @param direction of length 1
   * @param scoreShare how much of each item's own score, from 0 to 1, is added to that
   */
  int[] best(Query query, float[] direction, float scoreShare, int count);

  /** The weighted sum of these items' directions, of length 1 or 0. Items below 0 are left out. */
  default float[] direction(int[] items, float[] weights) {
    float[] sum = new float[vectors().dimension()];
    for (int i = 0; i < weights.length; i++) {
      if (items[i] >= 0 && weights[i] != 0) {
        Vectors.addScaled(
            sum, weights[i] * vectors().inverseLength(items[i]), vectors().get(items[i]));
      }
    }
    Vectors.normalize(sum);
    return sum;
  }
}
