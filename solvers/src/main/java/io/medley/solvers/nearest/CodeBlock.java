package io.medley.solvers.nearest;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.similarity.Projections;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Up to 64 directions of one cell. A direction is a multiple of the cell's centre plus a remainder,
 * and only the remainder is rounded, so that vectors which are all much alike can still be told
 * apart. It is held twice: as a bit for each feature, which rules most directions out, and as a
 * byte for each, which ranks the others. Whoever fills a block must not change it after sharing it.
 */
final class CodeBlock {
  // Where in the factors each kind starts. They share an array, which a search reads in one go.
  private static final int ALONG_CENTRE = 0;
  private static final int REMAINDER_ALONG_MEAN = WIDTH;
  private static final int SIGN_STEP = 2 * WIDTH;
  private static final int BYTE_STEP = 3 * WIDTH;
  private static final int FACTORS = 4 * WIDTH;

  /** A bit for each negative feature: every lane's first word, then every lane's second. */
  private final long[] signs;

  private final float[] factors;

  /** Signed bytes, four to an int, one lane after another. */
  private final int[] bytes;

  private final int[] slots;
  private int count;

  CodeBlock(int dimension) {
    signs = new long[signWords(dimension) * WIDTH];
    factors = new float[FACTORS];
    bytes = new int[ints(dimension) * WIDTH];
    slots = new int[WIDTH];
  }

  /** A copy. */
  CodeBlock(CodeBlock other) {
    signs = other.signs.clone();
    factors = other.factors.clone();
    bytes = other.bytes.clone();
    slots = other.slots.clone();
    count = other.count;
  }

  int count() {
    return count;
  }

  /** Where in the catalogue a lane's vector is. */
  int slot(int lane) {
    return slots[lane];
  }

  /** A bit for each lane whose slot is among these. */
  long lanesIn(BitSet wanted) {
    long lanes = 0;
    for (int lane = 0; lane < count; lane++) {
      lanes |= wanted.get(slots[lane]) ? 1L << lane : 0;
    }
    return lanes;
  }

  /** Appends a direction. All three vectors have length 1. */
  void add(int slot, float[] direction, float[] centre, float[] mean) {
    float along = dot(direction, centre);
    float[] remainder = new float[direction.length];
    float largest = Float.MIN_NORMAL;
    float total = Float.MIN_NORMAL;
    for (int d = 0; d < direction.length; d++) {
      remainder[d] = direction[d] - along * centre[d];
      float size = Math.abs(remainder[d]);
      largest = size > largest ? size : largest;
      total += size;
    }
    writeCodes(count, remainder, largest);
    factors[ALONG_CENTRE + count] = along;
    factors[REMAINDER_ALONG_MEAN + count] = dot(remainder, mean);
    factors[SIGN_STEP + count] = dot(remainder, remainder) / total;
    factors[BYTE_STEP + count] = largest / Byte.MAX_VALUE;
    slots[count++] = slot;
  }

  /** Overwrites a lane with the last direction of a block, perhaps this one, which loses it. */
  void replaceWithLastOf(int lane, CodeBlock source) {
    int last = --source.count;
    for (int at = 0; at < signs.length; at += WIDTH) {
      signs[at + lane] = source.signs[at + last];
    }
    for (int at = 0; at < FACTORS; at += WIDTH) {
      factors[at + lane] = source.factors[at + last];
    }
    int ints = bytes.length / WIDTH;
    System.arraycopy(source.bytes, last * ints, bytes, lane * ints, ints);
    slots[lane] = source.slots[last];
  }

  /** For each lane, counts the probe's signs that its own contradict. */
  void countDisagreements(Probe probe, int[] disagreements) {
    Arrays.fill(disagreements, 0);
    for (int word = 0; word < probe.signs.length; word++) {
      long theirs = probe.signs[word];
      long kept = probe.kept[word];
      for (int lane = 0; lane < WIDTH; lane++) {
        disagreements[lane] += Long.bitCount((signs[word * WIDTH + lane] ^ theirs) & kept);
      }
    }
  }

  /**
   * A lane's cosine with a probe, from the signs alone.
   *
   * @param withCentre the probe's cosine with the cell's centre
   * @param margin how many times the lane's {@link #roughness} to add
   */
  float roughCosine(int lane, Probe probe, int[] disagreements, float withCentre, float margin) {
    float agreement = (float) (probe.keptCount - 2 * disagreements[lane]) * probe.signStep;
    return factors[ALONG_CENTRE + lane] * withCentre
        + factors[REMAINDER_ALONG_MEAN + lane] * probe.alongMean
        + factors[SIGN_STEP + lane] * (agreement + margin * probe.lengthOfRest);
  }

  /** About the usual error of a rough cosine. */
  float roughness(int lane, Probe probe) {
    return factors[SIGN_STEP + lane] * probe.lengthOfRest;
  }

  /** A lane's cosine with a probe, given the probe's cosine with the centre. */
  float cosine(int lane, Probe probe, float withCentre) {
    int dot = Projections.byteDot(probe.rounded, bytes, lane * (bytes.length / WIDTH));
    return factors[ALONG_CENTRE + lane] * withCentre
        + factors[BYTE_STEP + lane] * probe.step * (float) dot;
  }

  static int ints(int dimension) {
    return (dimension + Integer.BYTES - 1) / Integer.BYTES;
  }

  static int signWords(int dimension) {
    return (dimension + Long.SIZE - 1) / Long.SIZE;
  }

  static float dot(float[] one, float[] other) {
    float sum = 0;
    for (int d = 0; d < one.length; d++) {
      sum += one[d] * other[d];
    }
    return sum;
  }

  private void writeCodes(int lane, float[] remainder, float largest) {
    int ints = bytes.length / WIDTH;
    Arrays.fill(bytes, lane * ints, (lane + 1) * ints, 0);
    for (int at = 0; at < signs.length; at += WIDTH) {
      signs[at + lane] = 0;
    }
    for (int d = 0; d < remainder.length; d++) {
      int code = Math.round(remainder[d] / largest * Byte.MAX_VALUE);
      bytes[lane * ints + d / Integer.BYTES] |= (code & 0xff) << (Byte.SIZE * (d % Integer.BYTES));
      long sign = Float.floatToRawIntBits(remainder[d]) >>> (Integer.SIZE - 1);
      signs[d / Long.SIZE * WIDTH + lane] |= sign << (d % Long.SIZE);
    }
  }
}
