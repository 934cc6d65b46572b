package io.medley.solvers.similarity;

import io.medley.solvers.Internal;
import io.medley.solvers.threads.Cores;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Up to {@link #WIDTH} vectors, stored feature by feature, so that one load reads the same feature
 * of many. Whoever fills a block must not change it after sharing it.
 *
 * <p>That layout takes the room of a full block for even one vector. So a <em>narrow</em> block
 * keeps its few vectors one by one, and lays them out only while they are compared.
 */
@Internal
public final class Block {
  /** The vectors in a full block. */
  public static final int WIDTH = 64;

  /** A narrow block that is given more vectors than this becomes an ordinary one. */
  public static final int MOST_IN_NARROW = 16;

  /** Products of shorter vectors would underflow a float, so cosine takes them as zero. */
  private static final double SHORTEST = 1e-15;

  private static final int GATHERED = 32 * WIDTH;

  private static final float[] NO_FEATURES = {};

  /** Where a thread lays out the two blocks that it compares, if they are narrow. */
  private static final ThreadLocal<float[][]> LAID_OUT =
      ThreadLocal.withInitial(() -> new float[][] {NO_FEATURES, NO_FEATURES});

  final int dimension;
  final float[] inverseNorms;
  private float[] features;

  /**
   * The vectors of a narrow or unfinished block, each of which never changes; null in any other.
   */
  private float @Nullable [][] few;

  private int count;

  /** An empty block. */
  public Block(int dimension) {
    this(dimension, new float[dimension * WIDTH], null, new float[WIDTH], 0);
  }

  private Block(
      int dimension, float[] features, float @Nullable [][] few, float[] inverseNorms, int count) {
    this.dimension = dimension;
    this.features = features;
    this.few = few;
    this.inverseNorms = inverseNorms;
    this.count = count;
  }

  /** An empty narrow block. */
  public static Block narrow(int dimension) {
    return new Block(dimension, NO_FEATURES, new float[MOST_IN_NARROW][], new float[WIDTH], 0);
  }

  /**
   * An empty block that only collects vectors, and must be {@linkplain #finish finished} before it
   * is compared or shared. Laying them all out at once is several times quicker.
   */
  public static Block unfinished(int dimension) {
    return new Block(dimension, NO_FEATURES, new float[WIDTH][], new float[WIDTH], 0);
  }

  /** Makes an unfinished block an ordinary one, and leaves any other as it is. */
  public void finish() {
    if (few != null && few.length == WIDTH) {
      features = layOut(few, new float[dimension * WIDTH]);
      few = null;
      Kernels.BEST.squares(features, inverseNorms);
      for (int lane = 0; lane < count; lane++) {
        inverseNorms[lane] = inverseRoot(inverseNorms[lane]);
      }
    }
  }

  /** The number of blocks that hold this many vectors. */
  public static int needed(int vectors) {
    return (vectors + WIDTH - 1) / WIDTH;
  }

  /**
   * Copies vectors into new blocks. Only a lone block may be narrow. Slot {@code s} is lane {@code
   * s % WIDTH} of block {@code s / WIDTH}.
   */
  public static Block[] pack(Block[] source, int... slots) {
    Block[] packed = new Block[needed(slots.length)];
    int dimension = source.length == 0 ? 0 : source[0].dimension;
    Cores.share(
        packed.length,
        64L * slots.length * dimension,
        (b, worker) -> {
          packed[b] = new Block(dimension);
          packed[b].gather(
              source,
              Arrays.copyOfRange(slots, b * WIDTH, Math.min(slots.length, (b + 1) * WIDTH)));
        });
    return packed;
  }

  /**
   * Blocks with a copy of each of so many vectors of one length. This is several times quicker than
   * setting each. The function must not reuse its arrays.
   */
  public static Block[] of(int count, IntFunction<float[]> vectors) {
    Block[] blocks = new Block[needed(count)];
    for (int b = 0; b < blocks.length; b++) {
      int first = b * WIDTH;
      float[][] some = new float[Math.min(WIDTH, count - first)][];
      Arrays.setAll(some, lane -> vectors.apply(first + lane));
      blocks[b] =
          new Block(
              some[0].length,
              NO_FEATURES,
              Arrays.copyOf(some, WIDTH),
              new float[WIDTH],
              some.length);
      blocks[b].finish();
    }
    return blocks;
  }

  /** A block with the same vectors. */
  public Block copy() {
    return new Block(
        dimension, features.clone(), few == null ? null : few.clone(), inverseNorms.clone(), count);
  }

  /** The same, and narrow if they are few enough. */
  public Block narrowed() {
    if (count > MOST_IN_NARROW) {
      return this;
    }
    Block narrow = narrow(dimension);
    for (int lane = 0; lane < count; lane++) {
      narrow.set(lane, get(lane));
    }
    return narrow;
  }

  /** The number of features in each vector. */
  public int dimension() {
    return dimension;
  }

  /** The number of vectors. */
  public int count() {
    return count;
  }

  /** Keeps the first vectors only. */
  public void truncate(int newCount) {
    if (few != null) {
      Arrays.fill(few, newCount, count, null);
    }
    count = newCount;
  }

  /** Replaces a vector, or appends one when the lane is the count. */
  public void set(int lane, float[] vector) {
    if (few != null && lane == few.length) {
      features = layOut(few, new float[dimension * WIDTH]);
      few = null;
    }
    float squares = 0;
    if (few == null) {
      for (int d = 0; d < dimension; d++) {
        features[d * WIDTH + lane] = vector[d];
        squares = Math.fma(vector[d], vector[d], squares);
      }
    } else {
      few[lane] = vector.clone();
      for (int d = 0; d < dimension && few.length < WIDTH; d++) {
        squares = Math.fma(vector[d], vector[d], squares);
      }
    }
    inverseNorms[lane] = inverseRoot(squares);
    count = Math.max(count, lane + 1);
  }

  /** Like {@link #set(int, float[])}, with a vector of another block. */
  public void set(int lane, Block source, int sourceLane) {
    if (few != null || source.few != null) {
      set(lane, source.get(sourceLane));
      return;
    }
    for (int at = 0; at < features.length; at += WIDTH) {
      features[at + lane] = source.features[at + sourceLane];
    }
    inverseNorms[lane] = source.inverseNorms[sourceLane];
    count = Math.max(count, lane + 1);
  }

  /** A copy of one vector. */
  public float[] get(int lane) {
    if (few != null) {
      return few[lane].clone();
    }
    float[] vector = new float[dimension];
    for (int d = 0; d < dimension; d++) {
      vector[d] = features[d * WIDTH + lane];
    }
    return vector;
  }

  /** Adds a vector's direction to a sum. */
  void addDirection(int lane, double[] sum) {
    double factor = inverseNorms[lane];
    for (int d = 0; d < dimension; d++) {
      sum[d] += factor * (few == null ? features[d * WIDTH + lane] : few[lane][d]);
    }
  }

  /** The factor that gives a vector length 1, or 0 for a zero vector. */
  public float inverseNorm(int lane) {
    return inverseNorms[lane];
  }

  /** Whether any vector is all zeros. */
  boolean holdsBlank() {
    for (int lane = 0; lane < count; lane++) {
      if (inverseNorms[lane] == 0) {
        return true;
      }
    }
    return false;
  }

  /** Whether two blocks hold the same vectors, where neither is narrow or truncated. */
  public boolean sameVectors(Block other) {
    return count == other.count && Arrays.equals(features, other.features);
  }

  /** Whether a lane holds the same vector here and in another block. */
  public boolean sameVector(int lane, Block other) {
    if (few != null || other.few != null || dimension != other.dimension) {
      return Arrays.equals(get(lane), other.get(lane));
    }
    for (int at = lane; at < features.length; at += WIDTH) {
      if (features[at] != other.features[at]) {
        return false;
      }
    }
    return true;
  }

  /** The features as a kernel reads those of its queries. Lanes past the count hold anything. */
  float[] asQueries() {
    return few == null ? features : laidOutIn(0, few);
  }

  /** Likewise, as it reads those that they are compared with. */
  float[] asTargets() {
    return few == null ? features : laidOutIn(1, few);
  }

  private float[] laidOutIn(int place, float[][] vectors) {
    float[][] room = LAID_OUT.get();
    if (room[place].length != dimension * WIDTH) {
      room[place] = new float[dimension * WIDTH];
    }
    return layOut(vectors, room[place]);
  }

  /** Writes four rows of features at a time, which so stay in the cache until they are full. */
  private float[] layOut(float[][] vectors, float[] target) {
    int d = 0;
    for (; d + 4 <= dimension; d += 4) {
      for (int lane = 0; lane < count; lane++) {
        float[] vector = vectors[lane];
        int at = d * WIDTH + lane;
        target[at] = vector[d];
        target[at + WIDTH] = vector[d + 1];
        target[at + 2 * WIDTH] = vector[d + 2];
        target[at + 3 * WIDTH] = vector[d + 3];
      }
    }
    for (; d < dimension; d++) {
      for (int lane = 0; lane < count; lane++) {
        target[d * WIDTH + lane] = vectors[lane][d];
      }
    }
    return target;
  }

  /** Copies a stretch of features at a time, so that the part being written stays in the cache. */
  private void gather(Block[] source, int[] slots) {
    if (source[0].few != null) {
      for (int lane = 0; lane < slots.length; lane++) {
        set(lane, source[0], slots[lane]);
      }
      return;
    }
    for (int from = 0; from < features.length; from += GATHERED) {
      int to = Math.min(features.length, from + GATHERED);
      for (int lane = 0; lane < slots.length; lane++) {
        float[] theirs = source[slots[lane] / WIDTH].features;
        int theirLane = slots[lane] % WIDTH;
        for (int at = from; at < to; at += WIDTH) {
          features[at + lane] = theirs[at + theirLane];
        }
      }
    }
    for (int lane = 0; lane < slots.length; lane++) {
      inverseNorms[lane] = source[slots[lane] / WIDTH].inverseNorms[slots[lane] % WIDTH];
    }
    count = slots.length;
  }

  /** Rounded up where needed, so that the cosine of equal vectors comes out as exactly 1. */
  private static float inverseRoot(float squares) {
    double norm = Math.sqrt(squares);
    if (norm < SHORTEST) {
      return 0;
    }
    float inverse = (float) (1 / norm);
    while (squares * (inverse * inverse) < 1) {
      inverse = Math.nextUp(inverse);
    }
    return inverse;
  }
}
