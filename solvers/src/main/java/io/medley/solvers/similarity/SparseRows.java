package io.medley.solvers.similarity;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.Internal;
import io.medley.solvers.threads.Cores;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Each query's similarities to those vectors that it is nearer to than their given bases. */
@Internal
public final class SparseRows {
  /** The most vectors, so that a position fits two bytes. */
  public static final int MOST_VECTORS = 1 << Character.SIZE;

  /** The memory that one kept similarity takes. */
  public static final int ENTRY_BYTES = Integer.BYTES + Character.BYTES;

  private final int[][] values;
  private final char[][] positions;

  private SparseRows(int queries) {
    values = new int[queries][];
    positions = new char[queries][];
  }

  /** The rows, or null as soon as they prove to hold more than this share of all pairs. */
  public static @Nullable SparseRows of(
      Similarity similarity, Block[] queries, Block[] blocks, int[] bases, double mostShare) {
    SparseRows rows = new SparseRows(queries.length * WIDTH);
    long blockAllowance = (long) (mostShare * WIDTH * bases.length);
    // Each block of queries adds to the allowance, and a few more cover an unlucky start.
    AtomicLong room = new AtomicLong(4 * blockAllowance);
    Collector[] collectors = new Collector[Cores.COUNT];
    Arrays.setAll(collectors, worker -> new Collector());
    Cores.share(
        queries.length,
        Cores.work((long) rows.values.length * bases.length, 0),
        (q, worker) -> {
          if (room.get() >= 0) {
            collectors[worker].collect(similarity, queries[q], blocks, bases);
            room.addAndGet(blockAllowance - collectors[worker].moveTo(rows, q * WIDTH));
          }
        });
    return Arrays.asList(rows.values).contains(null) ? null : rows;
  }

  /**
   * The sum of the amounts by which a query's similarities exceed thresholds that are no lower than
   * the bases.
   */
  public long excess(int query, int[] thresholds) {
    int[] row = values[query];
    char[] at = positions[query];
    long sum = 0;
    for (int i = 0; i < row.length; i++) {
      int difference = row[i] - thresholds[at[i]];
      // Without a branch, which no processor could predict.
      sum += difference & ~(difference >> 31);
    }
    return sum;
  }

  /** One thread's rows for one block of queries. */
  private static final class Collector {
    private final int[][] values = new int[WIDTH][WIDTH];
    private final char[][] positions = new char[WIDTH][WIDTH];
    private final int[] counts = new int[WIDTH];
    private final int[] marks = new int[2 * WIDTH];

    void collect(Similarity similarity, Block queries, Block[] blocks, int[] bases) {
      Arrays.fill(counts, 0);
      for (int b = 0; b < blocks.length; b++) {
        // The queries take the lanes, so that each gathers its marks without crossing lanes.
        Tiles tile = Tiles.ofThread().compare(similarity, blocks[b], queries);
        tile.markAbove(bases, b * WIDTH, marks);
        for (int lane = 0; lane < WIDTH; lane++) {
          keep(
              tile,
              lane,
              Integer.toUnsignedLong(marks[lane]) | (long) marks[WIDTH + lane] << 32,
              b * WIDTH);
        }
      }
    }

    long moveTo(SparseRows rows, int first) {
      long entries = 0;
      for (int lane = 0; lane < WIDTH; lane++) {
        rows.values[first + lane] = Arrays.copyOf(values[lane], counts[lane]);
        rows.positions[first + lane] = Arrays.copyOf(positions[lane], counts[lane]);
        entries += counts[lane];
      }
      return entries;
    }

    private void keep(Tiles tile, int lane, long marked, int first) {
      int count = counts[lane];
      if (count + WIDTH > values[lane].length) {
        values[lane] = Arrays.copyOf(values[lane], 2 * values[lane].length);
        positions[lane] = Arrays.copyOf(positions[lane], values[lane].length);
      }
      int[] row = values[lane];
      char[] at = positions[lane];
      for (long rest = marked; rest != 0; rest &= rest - 1) {
        int index = Long.numberOfTrailingZeros(rest);
        row[count] = tile.get(index, lane);
        at[count++] = (char) (first + index);
      }
      counts[lane] = count;
    }
  }
}
