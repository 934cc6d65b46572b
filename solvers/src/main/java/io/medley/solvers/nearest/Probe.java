package io.medley.solvers.nearest;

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

  /** The cosine with the catalogue's mean. The rest is the direction less that much of the mean. */
  final float alongMean;

  final float lengthOfRest;

  /** A bit for each feature of the rest that is large enough to count. */
  final long[] kept;

  /** A bit for each feature of the rest that is negative. */
  final long[] signs;

  final int keptCount;

  /** What one agreeing sign is worth. */
  final float signStep;

  /** Both vectors have length 1. */
  Probe(float[] direction, float[] mean) {
    step = stepThatCannotOverflow(direction);
    int ints = CodeBlock.ints(direction.length);
    rounded = new int[ints * Integer.BYTES];
    float[] rest = new float[direction.length];
    alongMean = CodeBlock.dot(direction, mean);
    for (int d = 0; d < direction.length; d++) {
      rounded[d % Integer.BYTES * ints + d / Integer.BYTES] = Math.round(direction[d] / step);
      rest[d] = direction[d] - alongMean * mean[d];
    }
    lengthOfRest = (float) Math.sqrt(CodeBlock.dot(rest, rest));
    kept = new long[CodeBlock.signWords(rest.length)];
    signs = new long[kept.length];
    double smallest = SMALLEST_KEPT * lengthOfRest / Math.sqrt(rest.length);
    int count = 0;
    float total = Float.MIN_NORMAL;
    for (int d = 0; d < rest.length; d++) {
      if (Math.abs(rest[d]) > smallest) {
        kept[d / Long.SIZE] |= 1L << (d % Long.SIZE);
        signs[d / Long.SIZE] |= rest[d] < 0 ? 1L << (d % Long.SIZE) : 0;
        total += Math.abs(rest[d]);
        count++;
      }
    }
    keptCount = count;
    signStep = lengthOfRest * lengthOfRest / total;
  }

  private static float stepThatCannotOverflow(float[] direction) {
    double total = 0;
    for (float feature : direction) {
      total += Math.abs(feature);
    }
    return (float) Math.max(Float.MIN_NORMAL, total * Byte.MAX_VALUE / (1 << 30));
  }
}
