package io.medley.solvers.similarity;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.Internal;
import java.util.Arrays;

/** One thread's workspace: it holds the similarities of the last two blocks that it compared. */
@Internal
public final class Tiles {
  /** A similarity of 1 in fixed point. The sum of a tile's row or column fits an int. */
  public static final int ONE = 1 << 23;

  /** The worth of one fixed-point unit. */
  public static final double UNIT = 1.0 / ONE;

  private static final ThreadLocal<Tiles> OF_THREAD =
      ThreadLocal.withInitial(() -> new Tiles(Kernels.BEST));

  private final Kernel kernel;
  private final float[] products = new float[WIDTH * WIDTH];
  private final int[] values = new int[WIDTH * WIDTH];
  private final int[] columns = new int[WIDTH];
  private int rows;

  Tiles(Kernel kernel) {
    this.kernel = kernel;
  }

  /** The calling thread's workspace, valid until that thread next compares anything. */
  public static Tiles ofThread() {
    return OF_THREAD.get();
  }

  /** A workspace on the scalar kernel, to measure the other against. */
  public static Tiles scalar() {
    return new Tiles(new ScalarKernel());
  }

  /** The most by which a computed similarity can differ from the true one. */
  public static double error(int dimension) {
    return (dimension + 8.0) * UNIT;
  }

  /** The sum of {@code max(0, row[i] - thresholds[i])}; both lengths are whole blocks. */
  public static long excess(int[] row, int[] thresholds) {
    long sum = 0;
    for (int at = 0; at < row.length; at += WIDTH) {
      sum += Kernels.BEST.excess(row, at, thresholds, at);
    }
    return sum;
  }

  /** Raises each threshold to the row's value; both lengths are whole blocks. */
  public static void raise(int[] thresholds, int[] row) {
    Kernels.BEST.raise(thresholds, row);
  }

  /** Compares each query with each vector of a block; lanes past the block's count read as 0. */
  public Tiles compare(Similarity similarity, Block queries, Block block) {
    rows = queries.count();
    if (similarity instanceof Similarity.ExpDistance exp) {
      kernel.squaredDistances(queries, rows, block, products);
      kernel.exponentials(products, rows, (float) (-exp.decay() / Math.log(2)), values);
    } else {
      kernel.dots(queries, rows, block, products);
      kernel.cosines(products, queries, rows, block, values);
    }
    for (int row = 0; block.count() < WIDTH && row < rows; row++) {
      Arrays.fill(values, row * WIDTH + block.count(), (row + 1) * WIDTH, 0);
    }
    return this;
  }

  /** Replaces the similarities by their costs. */
  public Tiles toCosts(PairCost cost) {
    if (!cost.isLinear()) {
      kernel.pairCosts(values, rows * WIDTH, cost, values);
    }
    return this;
  }

  /** One similarity, in fixed point. */
  public int get(int row, int lane) {
    return values[row * WIDTH + lane];
  }

  /** The dot product behind one cosine. */
  public float dot(int row, int lane) {
    return products[row * WIDTH + lane];
  }

  /** Copies one query's similarities to {@code target[at, at + WIDTH)}. */
  public void copyRow(int row, int[] target, int at) {
    System.arraycopy(values, row * WIDTH, target, at, WIDTH);
  }

  /** Adds each query's sum to {@code sums[at + row]}. */
  public void addRowSums(long[] sums, int at) {
    kernel.addRowSums(values, rows, sums, at);
  }

  /**
   * Adds each query's excess over {@code thresholds[thresholdsAt, thresholdsAt + WIDTH)} to {@code
   * sums[at + row]}.
   */
  public void addRowExcess(int[] thresholds, int thresholdsAt, long[] sums, int at) {
    for (int row = 0; row < rows; row++) {
      sums[at + row] += kernel.excess(values, row * WIDTH, thresholds, thresholdsAt);
    }
  }

  /** Adds {@code sign} times each vector's sum over the queries to {@code sums[at + lane]}. */
  public void addColumnSums(long[] sums, int at, int sign) {
    kernel.columnSums(values, rows, columns);
    for (int lane = 0; lane < WIDTH; lane++) {
      sums[at + lane] += (long) sign * columns[lane];
    }
  }

  /** Raises {@code maxima[at + lane]} to each vector's similarity with its nearest query. */
  public void raiseToColumnMaxima(int[] maxima, int at) {
    kernel.columnMaxima(values, rows, columns);
    for (int lane = 0; lane < WIDTH; lane++) {
      maxima[at + lane] = Math.max(maxima[at + lane], columns[lane]);
    }
  }

  /**
   * Marks, in two ints for each vector, the queries whose similarity is above the query's base plus
   * the vector's.
   */
  void markAbove(int[] rowBases, int[] laneBases, int[] marks) {
    kernel.markAbove(values, rows, rowBases, laneBases, marks);
  }
}
