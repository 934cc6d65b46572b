package io.medley.solvers.nearest;

import io.medley.solvers.similarity.SketchQuery;

/**
 * The direction of one search, in the two forms that a {@link CodeBlock} compares with: whole
 * numbers for a close estimate, and signs for a rough one.
 */
final class Probe {
  /** Dropping features below this share of the usual size loses least, for a bell-shaped spread. */
  private static final double SMALLEST_KEPT = 0.6;

  /** The direction in units of {@link #step}, as {@code Projections.byteDot} reads it. */
  final int[] rounded;

  final float step;

  /** Gives each sketch its rough cosine, plus the margin times its roughness. */
  final SketchQuery rough;

  /** The length of the direction without its part along the catalogue's mean. */
  final float lengthOfRest;

  /** Both vectors have length 1. The margin is a {@link Breadth}'s. */
  Probe(float[] direction, float[] mean, float margin) {
    step = stepThatCannotOverflow(direction);
    int ints = CodeBlock.ints(direction.length);
    rounded = new int[ints * Integer.BYTES];
    // The part along the mean would swamp the signs of the rest, and is cheap to count exactly.
    float alongMean = CodeBlock.dot(direction, mean);
    float[] rest = new float[direction.length];
    for (int d = 0; d < direction.length; d++) {
      rounded[d % Integer.BYTES * ints + d / Integer.BYTES] = Math.round(direction[d] / step);
      rest[d] = direction[d] - alongMean * mean[d];
    }
    lengthOfRest = (float) Math.sqrt(CodeBlock.dot(rest, rest));
    int[] kept = new int[CodeBlock.signRows(rest.length)];
    int[] signs = new int[kept.length];
    double smallest = SMALLEST_KEPT * lengthOfRest / Math.sqrt(rest.length);
    float count = 0;
    float total = Float.MIN_NORMAL;
    for (int d = 0; d < rest.length; d++) {
      if (Math.abs(rest[d]) > smallest) {
        kept[d / Integer.SIZE] |= 1 << (d % Integer.SIZE);
        signs[d / Integer.SIZE] |= rest[d] < 0 ? 1 << (d % Integer.SIZE) : 0;
        total += Math.abs(rest[d]);
        count++;
      }
    }
    float worthOfASign = lengthOfRest * lengthOfRest / total;
    float ifAllAgree = count * worthOfASign + margin * lengthOfRest;
    rough = new SketchQuery(signs, kept, alongMean, ifAllAgree, -2 * worthOfASign);
  }

  private static float stepThatCannotOverflow(float[] direction) {
    double total = 0;
    for (float feature : direction) {
      total += Math.abs(feature);
    }
    return (float) Math.max(Float.MIN_NORMAL, total * Byte.MAX_VALUE / (1 << 30));
  }
}
