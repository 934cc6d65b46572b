package io.medley.solvers.objective;

import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.SparseRows;
import io.medley.solvers.similarity.Tiles;
import io.medley.solvers.threads.Cores;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The few similarities that can matter once a set has a central member. Most of the audience is
 * nearer to the centre than to any one other item, so only similarities above those to the centre
 * are kept. Where a set covers an item less well than that, the item is compared afresh; results
 * are exact.
 */
record NearRows(Space space, Block[] audience, int audienceSize, int[] bases, SparseRows rows) {
  private static final double MOST_SHARE = 0.25;

  /** No catalogue's rows are so sparse that a smaller allowance would be worth trying. */
  private static final double LEAST_SHARE = 0.05;

  /** RandomMultiGreedy's two sets most often start from the two most central candidates. */
  private static final int CENTRES = 2;

  /** The rows of all candidates, or null if they would be too dense or too large. */
  static @Nullable NearRows of(Candidates candidates, RowCache dense) {
    Space space = candidates.space();
    Block[] audience = candidates.audience();
    int[] bases = new int[audience.length * Block.WIDTH];
    double pairs = (double) space.size() * bases.length;
    double share = Math.min(MOST_SHARE, RowCache.mostBytes() / (pairs * SparseRows.ENTRY_BYTES));
    if (share < LEAST_SHARE || bases.length > SparseRows.MOST_VECTORS) {
      return null;
    }
    long[] sums = candidates.sums();
    Arrays.fill(bases, Tiles.ONE);
    for (int centre :
        Top.of(
            Arrays.stream(space.slots()).mapToDouble(slot -> (double) sums[slot]).toArray(),
            CENTRES)) {
      int[] row = dense.get(centre);
      Arrays.setAll(bases, i -> Math.min(bases[i], row[i]));
    }
    SparseRows rows =
        SparseRows.of(
            space.similarity(), space.pack(Elements.all(space.size())), audience, bases, share);
    return rows == null
        ? null
        : new NearRows(space, audience, candidates.audienceSize(), bases, rows);
  }

  /** Prepares to measure candidates against these thresholds, which must not change meanwhile. */
  Against against(int[] thresholds) {
    int[] uncached =
        IntStream.range(0, audienceSize).filter(i -> thresholds[i] < bases[i]).toArray();
    int[] cachedThresholds = thresholds.clone();
    int[] uncachedThresholds = new int[Block.needed(uncached.length) * Block.WIDTH];
    for (int i = 0; i < uncached.length; i++) {
      uncachedThresholds[i] = thresholds[uncached[i]];
      cachedThresholds[uncached[i]] = Tiles.ONE;
    }
    return new Against(this, cachedThresholds, Block.pack(audience, uncached), uncachedThresholds);
  }

  /** Floors split into those that the kept rows can answer for, and the uncached rest. */
  record Against(
      NearRows near, int[] cachedThresholds, Block[] uncached, int[] uncachedThresholds) {
    private static final int PART = 16;

    long[] excesses(int[] elements) {
      Space space = near.space;
      long[] excesses =
          uncached.length == 0
              ? new long[elements.length]
              : space.comparisons().excesses(space.pack(elements), uncached, uncachedThresholds);
      Cores.share(
          (elements.length + PART - 1) / PART,
          Cores.work((long) elements.length * cachedThresholds.length / 4, 0),
          (part, worker) -> {
            for (int i = part * PART; i < Math.min(elements.length, (part + 1) * PART); i++) {
              excesses[i] += near.rows.excess(elements[i], cachedThresholds);
            }
          });
      return excesses;
    }
  }
}
