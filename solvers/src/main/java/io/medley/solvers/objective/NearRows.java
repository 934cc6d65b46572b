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
 *
 * @param rowOf by candidate, the number of its row
 */
record NearRows(
    Space space, Block[] audience, int audienceSize, int[] bases, SparseRows rows, int[] rowOf) {
  private static final double MOST_SHARE = 0.25;

  /** No catalogue's rows are so sparse that a smaller allowance would be worth trying. */
  private static final double LEAST_SHARE = 0.05;

  /** RandomMultiGreedy's two sets most often start from the two most central candidates. */
  private static final int CENTRES = 2;

  /** A sample of this size tells which few candidates may be the most central. */
  private static final int SAMPLE = 128;

  /** The rows of all candidates, or null if they would be too dense or too large. */
  static @Nullable NearRows of(Candidates candidates, RowCache dense) {
    Space space = candidates.space();
    double share = mostShare(candidates, space.size());
    if (share == 0) {
      return null;
    }
    int[] bases = bases(candidates, dense);
    int[] all = Elements.all(space.size());
    SparseRows rows =
        SparseRows.of(space.similarity(), space.pack(all), candidates.audience(), bases, share);
    return rows == null ? null : of(candidates, bases, rows, all);
  }

  /** The same where the audience is whole; see {@link SparseRows#mutual}. */
  static @Nullable NearRows withSums(Candidates candidates, RowCache dense, long[] sums) {
    Space space = candidates.space();
    // Half of the rows are held twice while they are made.
    double share = mostShare(candidates, 3 * candidates.audienceSize() / 2);
    if (share == 0) {
      return null;
    }
    int[] bases = bases(candidates, dense);
    SparseRows rows = SparseRows.mutual(space.similarity(), space.blocks(), bases, share, sums);
    return rows == null ? null : of(candidates, bases, rows, space.slots());
  }

  private static NearRows of(Candidates candidates, int[] bases, SparseRows rows, int[] rowOf) {
    return new NearRows(
        candidates.space(), candidates.audience(), candidates.audienceSize(), bases, rows, rowOf);
  }

  /** The share of their pairs that so many rows may hold; 0 if they are not worth trying. */
  private static double mostShare(Candidates candidates, int rows) {
    int width = candidates.audience().length * Block.WIDTH;
    double bytes = (double) rows * width * SparseRows.ENTRY_BYTES;
    double share = Math.min(MOST_SHARE, RowCache.mostBytes() / bytes);
    return share < LEAST_SHARE || width > SparseRows.MOST_VECTORS ? 0 : share;
  }

  /** Centres that are not quite the most central ones cost time, and change no result. */
  private static int[] bases(Candidates candidates, RowCache dense) {
    Space space = candidates.space();
    long[] bySlot = new long[space.blocks().length * Block.WIDTH];
    space
        .comparisons()
        .addSums(space.pack(Landmarks.sample(candidates, SAMPLE)), space.blocks(), 1, bySlot);
    int[] likely = Top.of(PairwiseBound.byElement(space, bySlot), Block.WIDTH);
    long[] sums = space.comparisons().sums(space.pack(likely), candidates.audience());
    double[] centrality = Arrays.stream(sums, 0, likely.length).asDoubleStream().toArray();
    int[] bases = new int[candidates.audience().length * Block.WIDTH];
    Arrays.fill(bases, Tiles.ONE);
    for (int centre : Top.of(centrality, CENTRES)) {
      int[] row = dense.get(likely[centre]);
      Arrays.setAll(bases, i -> Math.min(bases[i], row[i]));
    }
    return bases;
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
              excesses[i] += near.rows.excess(near.rowOf[elements[i]], cachedThresholds);
            }
          });
      return excesses;
    }
  }
}
