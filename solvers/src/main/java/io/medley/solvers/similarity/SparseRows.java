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

  private static final int[] NO_BASES = new int[WIDTH];

  private final Similarity similarity;
  private final Block[] blocks;
  private final int[][] basesByBlock;
  private final double mostShare;

  /** How many more similarities may be kept. Each tile adds to it. */
  private final AtomicLong room;

  /** By query. */
  private final Entries[] rows;

  /** The rest of each row, where that was taken from the tiles of later queries. */
  private Entries[] mirrored = {};

  private SparseRows(
      Similarity similarity, int queryBlocks, Block[] blocks, int[] bases, double mostShare) {
    this.similarity = similarity;
    this.blocks = blocks;
    this.mostShare = mostShare;
    basesByBlock = new int[blocks.length][];
    Arrays.setAll(basesByBlock, b -> Arrays.copyOfRange(bases, b * WIDTH, (b + 1) * WIDTH));
    // A few blocks of queries in advance cover an unlucky start.
    room = new AtomicLong(allowance(4 * blocks.length));
    rows = new Entries[queryBlocks * WIDTH];
  }

  /** The rows, or null as soon as they prove to hold more than this share of all pairs. */
  public static @Nullable SparseRows of(
      Similarity similarity, Block[] queries, Block[] blocks, int[] bases, double mostShare) {
    SparseRows sparse = new SparseRows(similarity, queries.length, blocks, bases, mostShare);
    sparse.forEachBlock(
        (q, worker) -> {
          for (int b = 0; b < blocks.length; b++) {
            worker.keepRows(sparse.compare(b, queries[q]), sparse.basesByBlock[b], b);
          }
          return sparse.allowance(blocks.length) - worker.moveTo(sparse.rows, q);
        });
    return sparse.ifWhole();
  }

  /**
   * The same where the vectors are the queries too. Each pair is compared once, and serves both of
   * its rows.
   *
   * @param sums zeros, which become each vector's sum of all its similarities unless this gives up
   */
  public static @Nullable SparseRows mutual(
      Similarity similarity, Block[] blocks, int[] bases, double mostShare, long[] sums) {
    SparseRows sparse = new SparseRows(similarity, blocks.length, blocks, bases, mostShare);
    Entries[][] tiles = new Entries[blocks.length][blocks.length];
    sparse.forEachBlock((q, worker) -> sparse.compareWithLater(q, worker, tiles[q], sums));
    if (sparse.ifWhole() == null) {
      return null;
    }
    sparse.mirrored = new Entries[sparse.rows.length];
    sparse.room.set(0);
    sparse.forEachBlock(
        (b, worker) -> {
          for (int q = 0; q < b; q++) {
            worker.keepMirrored(tiles[q][b], q);
          }
          worker.moveTo(sparse.mirrored, b);
          return 0;
        });
    return sparse;
  }

  /**
   * The sum of the amounts by which a query's similarities exceed thresholds that are no lower than
   * the bases.
   */
  public long excess(int query, int[] thresholds) {
    return rows[query].excess(thresholds)
        + (mirrored.length == 0 ? 0 : mirrored[query].excess(thresholds));
  }

  /** Also fills in, by block, what each tile holds for the rows of that later block. */
  private long compareWithLater(int q, Collector worker, Entries[] forLater, long[] sums) {
    long[] partial = new long[sums.length];
    long kept = 0;
    for (int b = q; b < blocks.length; b++) {
      Tiles tile = compare(b, blocks[q]);
      worker.keepRows(tile, basesByBlock[b], b);
      tile.addColumnSums(partial, q * WIDTH, 1);
      if (b > q) {
        tile.addRowSums(partial, b * WIDTH);
        forLater[b] = worker.aboveLanes(tile, basesByBlock[q]);
        kept += forLater[b].values.length;
      }
    }
    synchronized (this) {
      Arrays.setAll(sums, slot -> sums[slot] + partial[slot]);
    }
    return allowance(2 * (blocks.length - q) - 1) - kept - worker.moveTo(rows, q);
  }

  /** The queries take the lanes, so that each gathers its marks without crossing lanes. */
  private Tiles compare(int block, Block queries) {
    return Tiles.ofThread().compare(similarity, blocks[block], queries);
  }

  private long allowance(int tiles) {
    return (long) (mostShare * tiles * WIDTH * WIDTH);
  }

  private @Nullable SparseRows ifWhole() {
    return Arrays.asList(rows).contains(null) ? null : this;
  }

  /** Work on one block of queries, which returns by how much it changes the room. */
  private interface Step {
    long run(int queryBlock, Collector worker);
  }

  private void forEachBlock(Step step) {
    Collector[] collectors = new Collector[Cores.COUNT];
    Arrays.setAll(collectors, worker -> new Collector());
    Cores.share(
        rows.length / WIDTH,
        Cores.work((long) rows.length * blocks.length * WIDTH, 0),
        (q, worker) -> {
          if (room.get() >= 0) {
            room.addAndGet(step.run(q, collectors[worker]));
          }
        });
  }

  /** Similarities, and where in a row or a tile each is. */
  private static final class Entries {
    private final int[] values;
    private final char[] positions;

    Entries(int[] values, char[] positions) {
      this.values = values;
      this.positions = positions;
    }

    long excess(int[] thresholds) {
      long sum = 0;
      for (int i = 0; i < values.length; i++) {
        int difference = values[i] - thresholds[positions[i]];
        // Without a branch, which no processor could predict.
        sum += difference & ~(difference >> 31);
      }
      return sum;
    }
  }

  /** One thread's rows for one block of queries. */
  private static final class Collector {
    private final int[][] values = new int[WIDTH][WIDTH];
    private final char[][] positions = new char[WIDTH][WIDTH];
    private final int[] counts = new int[WIDTH];
    private final int[] marks = new int[2 * WIDTH];

    /** Gives each lane's query its similarities to a block that are above that block's bases. */
    void keepRows(Tiles tile, int[] bases, int block) {
      tile.markAbove(bases, NO_BASES, marks);
      makeRoom();
      for (int lane = 0; lane < WIDTH; lane++) {
        int count = counts[lane];
        int[] row = values[lane];
        char[] at = positions[lane];
        for (long rest = marked(lane); rest != 0; rest &= rest - 1) {
          int index = Long.numberOfTrailingZeros(rest);
          row[count] = tile.get(index, lane);
          at[count++] = (char) (block * WIDTH + index);
        }
        counts[lane] = count;
      }
    }

    /** The similarities of a tile that are above their lanes' bases. */
    Entries aboveLanes(Tiles tile, int[] bases) {
      tile.markAbove(NO_BASES, bases, marks);
      int count = 0;
      for (int bits : marks) {
        count += Integer.bitCount(bits);
      }
      Entries found = new Entries(new int[count], new char[count]);
      for (int lane = 0, at = 0; lane < WIDTH; lane++) {
        for (long rest = marked(lane); rest != 0; rest &= rest - 1) {
          int row = Long.numberOfTrailingZeros(rest);
          found.values[at] = tile.get(row, lane);
          found.positions[at++] = (char) (row * WIDTH + lane);
        }
      }
      return found;
    }

    /** Takes what {@link #aboveLanes} found, where the lanes were this block's vectors. */
    void keepMirrored(Entries tile, int block) {
      makeRoom();
      for (int i = 0; i < tile.values.length; i++) {
        int query = tile.positions[i] / WIDTH;
        values[query][counts[query]] = tile.values[i];
        positions[query][counts[query]++] = (char) (block * WIDTH + tile.positions[i] % WIDTH);
      }
    }

    /** Hands its rows over, and returns how many similarities they hold. */
    long moveTo(Entries[] rows, int queryBlock) {
      long entries = 0;
      for (int lane = 0; lane < WIDTH; lane++) {
        rows[queryBlock * WIDTH + lane] =
            new Entries(
                Arrays.copyOf(values[lane], counts[lane]),
                Arrays.copyOf(positions[lane], counts[lane]));
        entries += counts[lane];
        counts[lane] = 0;
      }
      return entries;
    }

    private long marked(int lane) {
      return Integer.toUnsignedLong(marks[lane]) | (long) marks[WIDTH + lane] << 32;
    }

    private void makeRoom() {
      for (int lane = 0; lane < WIDTH; lane++) {
        if (counts[lane] + WIDTH > values[lane].length) {
          values[lane] = Arrays.copyOf(values[lane], 2 * values[lane].length);
          positions[lane] = Arrays.copyOf(positions[lane], values[lane].length);
        }
      }
    }
  }
}
