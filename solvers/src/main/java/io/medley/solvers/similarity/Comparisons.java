package io.medley.solvers.similarity;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.Internal;
import io.medley.solvers.threads.Cores;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Many vectors against many, a tile at a time and on all cores. Results are in fixed point, indexed
 * by slot, and padded to whole blocks.
 */
@Internal
public record Comparisons(Similarity similarity) {

  /** Query blocks that meet each block in turn; together they stay in the processor's cache. */
  private static final int PANEL = 4;

  /** Each vector's sum of similarities to all of them; each pair is compared once. */
  public long[] mutualSums(Block[] blocks) {
    long[][] partial = new long[Cores.COUNT][blocks.length * WIDTH];
    Cores.share(
        blocks.length,
        work(blocks, blocks) / 2,
        (i, worker) -> {
          Tiles tiles = Tiles.ofThread();
          for (int j = i; j < blocks.length; j++) {
            tiles.compare(similarity, blocks[i], blocks[j]).addRowSums(partial[worker], i * WIDTH);
            if (j > i) {
              tiles.addColumnSums(partial[worker], j * WIDTH, 1);
            }
          }
        });
    return total(partial);
  }

  /** Adds {@code sign} times each vector's sum of similarities to the queries to {@code sums}. */
  public void addSums(Block[] queries, Block[] blocks, int sign, long[] sums) {
    forEachTile(queries, blocks, (tile, q, b, worker) -> tile.addColumnSums(sums, b * WIDTH, sign));
  }

  /** Adds the costs of each vector's pairs with the queries to {@code sums}. */
  public void addCosts(Block[] queries, Block[] blocks, PairCost cost, long[] sums) {
    forEachTile(
        queries,
        blocks,
        (tile, q, b, worker) -> tile.toCosts(cost).addColumnSums(sums, b * WIDTH, 1));
  }

  /** The highest similarity of two different vectors; 0 if there are fewer than two. */
  public int closestPair(Block[] blocks) {
    int[] highest = new int[blocks.length];
    Cores.share(
        blocks.length,
        work(blocks, blocks) / 2,
        (i, worker) -> {
          Tiles tile = Tiles.ofThread().compare(similarity, blocks[i], blocks[i]);
          for (int row = 1; row < blocks[i].count(); row++) {
            for (int lane = 0; lane < row; lane++) {
              highest[i] = Math.max(highest[i], tile.get(row, lane));
            }
          }
          int[] maxima = new int[WIDTH];
          for (int j = 0; j < i; j++) {
            tile.compare(similarity, blocks[i], blocks[j]).raiseToColumnMaxima(maxima, 0);
          }
          for (int nearest : maxima) {
            highest[i] = Math.max(highest[i], nearest);
          }
        });
    return Arrays.stream(highest).max().orElse(0);
  }

  /** Each query's sum of similarities to the vectors. */
  public long[] sums(Block[] queries, Block[] blocks) {
    long[][] partial = new long[Cores.COUNT][queries.length * WIDTH];
    forEachTile(
        queries, blocks, (tile, q, b, worker) -> tile.addRowSums(partial[worker], q * WIDTH));
    return total(partial);
  }

  /**
   * For each query, the sum of the amounts by which its similarities exceed the vectors'
   * thresholds.
   */
  public long[] excesses(Block[] queries, Block[] blocks, int[] thresholds) {
    long[][] partial = new long[Cores.COUNT][queries.length * WIDTH];
    forEachTile(
        queries,
        blocks,
        (tile, q, b, worker) ->
            tile.addRowExcess(thresholds, b * WIDTH, partial[worker], q * WIDTH));
    return total(partial);
  }

  /** Each vector's similarity to its nearest query. */
  public int[] maxima(Block[] queries, Block[] blocks) {
    int[] maxima = new int[blocks.length * WIDTH];
    forEachTile(
        queries, blocks, (tile, q, b, worker) -> tile.raiseToColumnMaxima(maxima, b * WIDTH));
    return maxima;
  }

  /** Does {@link #addSums} and {@link #maxima} in one pass, into arrays of zeros. */
  public void sumsAndMaxima(Block[] queries, Block[] blocks, long[] sums, int[] maxima) {
    forEachTile(
        queries,
        blocks,
        (tile, q, b, worker) -> {
          tile.addColumnSums(sums, b * WIDTH, 1);
          tile.raiseToColumnMaxima(maxima, b * WIDTH);
        });
  }

  /** Each query's similarity to each vector. */
  public int[][] rows(Block[] queries, Block[] blocks) {
    return rows(queries, blocks, b -> true);
  }

  /** Each query's similarity to each vector of the wanted blocks; the others are left at 0. */
  public int[][] rows(Block[] queries, Block[] blocks, IntPredicate wanted) {
    int[][] rows = new int[count(queries)][];
    Cores.share(
        rows.length,
        16L * rows.length * count(blocks),
        (row, worker) -> rows[row] = new int[blocks.length * WIDTH]);
    forEachTile(
        queries,
        blocks,
        wanted,
        (tile, q, b, worker) -> {
          for (int row = 0; row < queries[q].count(); row++) {
            tile.copyRow(row, rows[q * WIDTH + row], b * WIDTH);
          }
        });
    return rows;
  }

  private interface TileReader {
    void read(Tiles tile, int queryBlock, int block, int worker);
  }

  private void forEachTile(Block[] queries, Block[] blocks, TileReader reader) {
    forEachTile(queries, blocks, b -> true, reader);
  }

  /** No two threads read tiles of the same block at once. */
  private void forEachTile(
      Block[] queries, Block[] blocks, IntPredicate wanted, TileReader reader) {
    long panelWork = work(queries, blocks) / Math.max(1, queries.length / PANEL);
    for (int first = 0; first < queries.length; first += PANEL) {
      int from = first;
      int to = Math.min(queries.length, first + PANEL);
      Cores.share(
          blocks.length,
          panelWork,
          (b, worker) -> {
            Tiles tiles = Tiles.ofThread();
            for (int q = from; q < to && wanted.test(b); q++) {
              reader.read(tiles.compare(similarity, queries[q], blocks[b]), q, b, worker);
            }
          });
    }
  }

  private static long work(Block[] queries, Block[] blocks) {
    return blocks.length == 0
        ? 0
        : Cores.work((long) count(queries) * count(blocks), blocks[0].dimension());
  }

  private static int count(Block[] blocks) {
    return blocks.length == 0 ? 0 : (blocks.length - 1) * WIDTH + blocks[blocks.length - 1].count();
  }

  private static long[] total(long[][] partial) {
    for (int worker = 1; worker < partial.length; worker++) {
      for (int i = 0; i < partial[0].length; i++) {
        partial[0][i] += partial[worker][i];
      }
    }
    return partial[0];
  }
}
