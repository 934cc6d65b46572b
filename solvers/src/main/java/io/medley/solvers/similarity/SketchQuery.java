package io.medley.solvers.similarity;

import io.medley.solvers.Internal;

/**
 * Scores sketches of vectors. A block's sketches are rows of {@link Block#WIDTH} ints: three rows
 * with the bits of the floats a, b and c, and then rows of signs, 32 features in each. A lane
 * scores {@code a * weightOfA + b * weightOfB + c * (base + perDifference * n)}, where n counts the
 * kept signs in which it differs from the query.
 *
 * @param signs a bit for each negative feature
 * @param kept a bit for each feature whose sign counts
 */
@Internal
public record SketchQuery(
    int[] signs, int[] kept, float weightOfB, float base, float perDifference) {
  /** The rows of floats that come before the signs. */
  public static final int FLOAT_ROWS = 3;

  /** Fills in every lane's score, and says whether any is above {@code least}. */
  public boolean score(int[] sketches, float weightOfA, float least, float[] scores) {
    return Kernels.BEST.scoreSketches(this, sketches, weightOfA, least, scores);
  }
}
