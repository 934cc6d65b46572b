package io.medley.solvers.objective;

import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;
import io.medley.solvers.threads.Cores;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Measures candidates against thresholds on the audience, by whichever way is quickest: from whole
 * rows, from near rows, or straight from the vectors. All give the same numbers.
 */
final class Coverage {
  /** Up to this dimension, working a row out again is about as quick as reading it from memory. */
  private static final int CHEAP_DIMENSION = 64;

  /** Candidates are copied side by side this many at a time. */
  private static final int BATCH = 1024;

  /** So many rows asked for show that the last selection's answers did not serve. */
  private static final int ROWS_BEFORE_NEAR_ROWS = 500;

  private final Candidates candidates;
  private final Space space;
  private final RowCache rows;
  private final RowCache peerRows;
  private long rowsAsked;
  private volatile @Nullable NearRows nearRows;

  Coverage(Candidates candidates) {
    this.candidates = candidates;
    space = candidates.space();
    rows = new RowCache(space, candidates.audience());
    peerRows = candidates.audienceIsWhole() ? rows : new RowCache(space);
  }

  RowCache rows() {
    return rows;
  }

  /** Rows by the catalogue's slots; the same as {@link #rows} unless the audience is a sample. */
  RowCache peerRows() {
    return peerRows;
  }

  boolean keepsRows() {
    return space.dimension() > CHEAP_DIMENSION;
  }

  /**
   * By slot, each item's sum of similarities to the audience. Where the catalogue has none yet,
   * they come from the same comparisons as the near rows, which its first selection needs anyway.
   */
  long[] sums() {
    boolean together =
        candidates.audienceIsWhole()
            && space.size() >= Math.max(ROWS_BEFORE_NEAR_ROWS, candidates.audienceSize() / 2);
    return together ? candidates.sums(this::sumsWithNearRows) : candidates.sums();
  }

  private long @Nullable [] sumsWithNearRows() {
    long[] sums = new long[width()];
    nearRows = NearRows.withSums(candidates, rows, sums);
    return nearRows == null ? null : sums;
  }

  /** The length of a row: the audience, padded to whole blocks. */
  int width() {
    return candidates.audience().length * Block.WIDTH;
  }

  /** Raises each threshold to an element's similarity. */
  void raise(int[] thresholds, int element) {
    Tiles.raise(thresholds, rows.get(element));
  }

  /** A meter for these thresholds, good until they change. */
  ExcessMeter against(int[] thresholds) {
    return new ExcessMeter(thresholds);
  }

  static long total(int[] thresholds) {
    long total = 0;
    for (int threshold : thresholds) {
      total += threshold;
    }
    return total;
  }

  private synchronized @Nullable NearRows nearRows(int moreRows) {
    boolean due =
        rowsAsked < ROWS_BEFORE_NEAR_ROWS && rowsAsked + moreRows >= ROWS_BEFORE_NEAR_ROWS;
    if (due && nearRows == null && !keepsRows()) {
      nearRows = NearRows.of(candidates, rows);
    }
    rowsAsked += moreRows;
    return nearRows;
  }

  /** Measures against one array of thresholds. */
  final class ExcessMeter {
    private final int[] thresholds;
    private volatile NearRows.@Nullable Against near;

    private ExcessMeter(int[] thresholds) {
      this.thresholds = thresholds;
    }

    /**
     * For each element, the fixed-point sum of the amounts by which its similarities exceed the
     * thresholds.
     */
    long[] excesses(int[] elements) {
      long[] excesses = new long[elements.length];
      for (int from = 0; from < elements.length; from += BATCH) {
        int[] batch = Arrays.copyOfRange(elements, from, Math.min(elements.length, from + BATCH));
        NearRows.Against quick = near(batch.length);
        long[] found = quick == null ? fromWholeRows(batch) : quick.excesses(batch);
        System.arraycopy(found, 0, excesses, from, batch.length);
      }
      return excesses;
    }

    private NearRows.@Nullable Against near(int count) {
      NearRows kept = near == null ? nearRows(count) : null;
      if (kept != null) {
        near = kept.against(thresholds);
      }
      return near;
    }

    /** Like {@link #excesses}, for elements whose rows may well be cached. */
    long[] fromWholeRows(int[] elements) {
      if (keepsRows()) {
        rows.load(elements);
      }
      long[] excesses = new long[elements.length];
      int[] uncached =
          IntStream.range(0, elements.length).filter(i -> rows.peek(elements[i]) == null).toArray();
      long[] computed =
          space
              .comparisons()
              .excesses(
                  space.pack(Elements.at(elements, uncached)), candidates.audience(), thresholds);
      Cores.share(
          elements.length,
          Cores.work((long) (elements.length - uncached.length) * thresholds.length, 0),
          (i, worker) -> {
            int[] row = rows.peek(elements[i]);
            excesses[i] = row == null ? 0 : Tiles.excess(row, thresholds);
          });
      for (int i = 0; i < uncached.length; i++) {
        excesses[uncached[i]] = computed[i];
      }
      return excesses;
    }
  }
}
