package io.medley.solvers.objective;

import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Space;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Elements' fixed-point similarities to an audience, kept within a memory bound. Once full it keeps
 * what it has: algorithms sweep over the elements, and would flush any list of recent rows.
 */
final class RowCache {
  static final long MOST_BYTES = Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 6);

  private final Space space;
  private final Block[] audience;
  private final AtomicReferenceArray<int @Nullable []> rows;
  private final AtomicInteger free;

  /** The elements' similarities to each other. */
  RowCache(Space space) {
    this(space, space.blocks());
  }

  RowCache(Space space, Block[] audience) {
    this.space = space;
    this.audience = audience;
    this.rows = new AtomicReferenceArray<>(space.size());
    long rowBytes = (long) Math.max(1, audience.length) * Block.WIDTH * Integer.BYTES;
    this.free = new AtomicInteger((int) (MOST_BYTES / rowBytes));
  }

  Space space() {
    return space;
  }

  /** How many more rows it will keep. */
  private int free() {
    return Math.max(0, free.get());
  }

  int @Nullable [] peek(int element) {
    return rows.get(element);
  }

  int[] get(int element) {
    int[] row = rows.get(element);
    if (row == null) {
      Block[] query = {Members.query(space, element)};
      row = space.comparisons().rows(query, audience)[0];
      keep(element, row);
    }
    return row;
  }

  /** Works out the missing rows of these elements together, as far as there is room. */
  void load(int[] elements) {
    int[] missing =
        Arrays.stream(elements).filter(e -> rows.get(e) == null).limit(free()).toArray();
    int[][] found = space.comparisons().rows(space.pack(missing), audience);
    for (int i = 0; i < missing.length; i++) {
      keep(missing[i], found[i]);
    }
  }

  private void keep(int element, int[] row) {
    if (free.get() > 0 && rows.compareAndSet(element, null, row)) {
      free.decrementAndGet();
    }
  }
}
