package io.medley.solvers.objective;

import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Cores;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Measures candidates against floors on the audience, from cached rows or straight from vectors.
 */
final class Coverage {
  /** Up to this dimension, working a row out again is about as quick as reading it from memory. */
  private static final int CHEAP_DIMENSION = 64;

  /** Candidates are copied side by side this many at a time. */
  private static final int BATCH = 1024;

  private final Space space;
  private final Block[] audience;
  private final RowCache rows;

  Coverage(Candidates candidates) {
    space = candidates.space();
    audience = candidates.audience();
    rows = new RowCache(space, audience);
  }

  RowCache rows() {
    return rows;
  }

  boolean keepsRows() {
    return space.dimension() > CHEAP_DIMENSION;
  }

  /** The length of a row: the audience, padded to whole blocks. */
  int width() {
    return audience.length * Block.WIDTH;
  }

  /** Raises each floor to an element's similarity. */
  void raise(int[] floors, int element) {
    int[] row = rows.get(element);
    for (int i = 0; i < floors.length; i++) {
      floors[i] = Math.max(floors[i], row[i]);
    }
  }

  /**
   * For each element, the fixed-point sum of the amounts by which its similarities exceed the
   * floors.
   */
  long[] excesses(int[] elements, int[] floors) {
    long[] excesses = new long[elements.length];
    for (int from = 0; from < elements.length; from += BATCH) {
      int[] batch = Arrays.copyOfRange(elements, from, Math.min(elements.length, from + BATCH));
      System.arraycopy(ofBatch(batch, floors), 0, excesses, from, batch.length);
    }
    return excesses;
  }

  private long[] ofBatch(int[] elements, int[] floors) {
    if (keepsRows()) {
      rows.load(elements);
    }
    long[] excesses = new long[elements.length];
    int[] uncached =
        IntStream.range(0, elements.length).filter(i -> rows.peek(elements[i]) == null).toArray();
    long[] computed =
        space.comparisons().excesses(space.pack(Elements.at(elements, uncached)), audience, floors);
    Cores.share(
        elements.length,
        Cores.work((long) (elements.length - uncached.length) * floors.length, 0),
        (i, worker) -> {
          int[] row = rows.peek(elements[i]);
          excesses[i] = row == null ? 0 : Tiles.excess(row, floors);
        });
    for (int i = 0; i < uncached.length; i++) {
      excesses[uncached[i]] = computed[i];
    }
    return excesses;
  }

  static long total(int[] floors) {
    long total = 0;
    for (int floor : floors) {
      total += floor;
    }
    return total;
  }
}
