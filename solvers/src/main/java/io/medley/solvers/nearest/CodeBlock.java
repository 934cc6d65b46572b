package io.medley.solvers.nearest;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.similarity.Projections;
import io.medley.solvers.similarity.SketchQuery;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Up to 64 directions of one cell. A direction is a multiple of the cell's centre plus a remainder,
 * and only the remainder is rounded, so that vectors which are all much alike can still be told
 * apart. It is held twice: as a bit for each feature, which rules most directions out, and as a
 * byte for each, which ranks the others. Whoever fills a block must not change it after sharing it.
 */
final class CodeBlock {
  // Where in the sketches each row starts.
  private static final int ALONG_CENTRE = 0;
  private static final int REMAINDER_ALONG_MEAN = WIDTH;
  private static final int WORTH_OF_A_SIGN = 2 * WIDTH;
  private static final int SIGNS = SketchQuery.FLOAT_ROWS * WIDTH;

  private static final int INTS_IN_A_CACHE_LINE = 16;

  /** Laid out as {@link SketchQuery} reads them. */
  private final int[] sketches;

  private final float[] worthOfAByte;

  /** Signed bytes, four to an int, one lane after another. */
  private final int[] bytes;

  private final int[] slots;
  private int count;

  CodeBlock(int dimension) {
    sketches = new int[SIGNS + signRows(dimension) * WIDTH];
    worthOfAByte = new float[WIDTH];
    bytes = new int[ints(dimension) * WIDTH];
    slots = new int[WIDTH];
  }

  /** A copy. */
  CodeBlock(CodeBlock other) {
    sketches = other.sketches.clone();
    worthOfAByte = other.worthOfAByte.clone();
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
  long lanesIn(IntPredicate wanted) {
    long lanes = 0;
    for (int lane = 0; lane < count; lane++) {
      lanes |= wanted.test(slots[lane]) ? 1L << lane : 0;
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
    sketches[ALONG_CENTRE + count] = Float.floatToRawIntBits(along);
    sketches[REMAINDER_ALONG_MEAN + count] = Float.floatToRawIntBits(dot(remainder, mean));
    sketches[WORTH_OF_A_SIGN + count] = Float.floatToRawIntBits(dot(remainder, remainder) / total);
    worthOfAByte[count] = largest / Byte.MAX_VALUE;
    slots[count++] = slot;
  }

  /** Overwrites a lane with the last direction of a block, perhaps this one, which loses it. */
  void replaceWithLastOf(int lane, CodeBlock source) {
    int last = --source.count;
    for (int at = 0; at < sketches.length; at += WIDTH) {
      sketches[at + lane] = source.sketches[at + last];
    }
    worthOfAByte[lane] = source.worthOfAByte[last];
    int ints = bytes.length / WIDTH;
    System.arraycopy(source.bytes, last * ints, bytes, lane * ints, ints);
    slots[lane] = source.slots[last];
  }

  /**
   * Estimates every lane's cosine with a probe from the signs alone, and says whether any may be
   * above {@code least}. Lanes that are not in use get meaningless estimates.
   *
   * @param withCentre the probe's cosine with the cell's centre
   */
  boolean roughCosines(Probe probe, float withCentre, float least, float[] cosines) {
    return probe.rough.score(sketches, withCentre, least, cosines);
  }

  /**
   * Reads one number from each cache line of the sketches. Those reads do not depend on each other,
   * so the processor fetches all the lines at once, where scoring would wait for each in turn.
   */
  int prefetch() {
    int touched = 0;
    for (int at = 0; at < sketches.length; at += INTS_IN_A_CACHE_LINE) {
      touched |= sketches[at];
    }
    return touched;
  }

  /** About the usual error of a rough cosine. */
  float roughness(int lane, Probe probe) {
    return Float.intBitsToFloat(sketches[WORTH_OF_A_SIGN + lane]) * probe.lengthOfRest;
  }

  /** A lane's cosine with a probe, given the probe's cosine with the centre. */
  float cosine(int lane, Probe probe, float withCentre) {
    int dot = Projections.byteDot(probe.rounded, bytes, lane * (bytes.length / WIDTH));
    return Float.intBitsToFloat(sketches[ALONG_CENTRE + lane]) * withCentre
        + worthOfAByte[lane] * probe.step * (float) dot;
  }

  static int ints(int dimension) {
    return (dimension + Integer.BYTES - 1) / Integer.BYTES;
  }

  static int signRows(int dimension) {
    return (dimension + Integer.SIZE - 1) / Integer.SIZE;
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
    for (int at = SIGNS; at < sketches.length; at += WIDTH) {
      sketches[at + lane] = 0;
    }
    for (int d = 0; d < remainder.length; d++) {
      int code = Math.round(remainder[d] / largest * Byte.MAX_VALUE);
      bytes[lane * ints + d / Integer.BYTES] |= (code & 0xff) << (Byte.SIZE * (d % Integer.BYTES));
      int sign = Float.floatToRawIntBits(remainder[d]) >>> (Integer.SIZE - 1);
      sketches[SIGNS + d / Integer.SIZE * WIDTH + lane] |= sign << (d % Integer.SIZE);
    }
  }
}
