package io.medley.solvers.objective;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.limits.MemoryBudget;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.threads.Cores;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Elements' fixed-point similarities to an audience, kept within a memory bound. Once full it keeps
 * what it has: algorithms sweep over the elements, and would flush any list of recent rows.
 */
final class RowCache {
  private static final long MOST_BYTES = 256L << 20;

  private static final int BATCH = 4 * WIDTH;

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
    this.rows = new AtomicReferenceArray<>(space.blocks().length * WIDTH);
    long rowBytes = (long) Math.max(1, audience.length) * WIDTH * Integer.BYTES;
    this.free = new AtomicInteger((int) (mostBytes() / rowBytes));
  }

  /** What one selection's rows may take. */
  static long mostBytes() {
    return Math.min(MOST_BYTES, MemoryBudget.PROCESS.bytesFor(MemoryBudget.Use.SIMILARITY_ROWS));
  }

  Space space() {
    return space;
  }

  /** How many more rows it will keep. */
  private int free() {
    return Math.max(0, free.get());
  }

  int @Nullable [] peek(int element) {
    return rows.get(space.slots()[element]);
  }

  int[] get(int element) {
    int[] row = peek(element);
    if (row == null) {
      Block[] query = {Members.query(space, element)};
      row = space.comparisons().rows(query, audience)[0];
      keep(space.slots()[element], row);
    }
    return row;
  }

  /** Works out the missing rows of these elements together, as far as there is room. */
  void load(int[] elements) {
    int[] missing =
        space.slotsOf(Arrays.stream(elements).filter(e -> peek(e) == null).limit(free()).toArray());
    for (int from = 0; from < missing.length; from += BATCH) {
      int[] slots = Arrays.copyOfRange(missing, from, Math.min(missing.length, from + BATCH));
      BitSet mirrored = mirroredBlocks();
      int[][] found =
          space
              .comparisons()
              .rows(Block.pack(space.blocks(), slots), audience, b -> !mirrored.get(b));
      int[] blocks = mirrored.stream().toArray();
      Cores.share(
          blocks.length,
          100L * WIDTH * blocks.length * slots.length,
          (i, worker) -> mirror(blocks[i], slots, found));
      for (int i = 0; i < slots.length; i++) {
        keep(slots[i], found[i]);
      }
    }
  }

  /** Similarity is symmetric, so a block whose own rows are all here need not be compared again. */
  private BitSet mirroredBlocks() {
    BitSet mirrored = new BitSet();
    for (int b = 0; audience == space.blocks() && b < audience.length; b++) {
      int first = b * WIDTH;
      mirrored.set(
          b,
          IntStream.range(first, first + audience[b].count())
              .allMatch(slot -> rows.get(slot) != null));
    }
    return mirrored;
  }

  private void mirror(int block, int[] slots, int[][] found) {
    for (int theirs = block * WIDTH; theirs < block * WIDTH + audience[block].count(); theirs++) {
      int[] row = Objects.requireNonNull(rows.get(theirs));
      for (int i = 0; i < slots.length; i++) {
        found[i][theirs] = row[slots[i]];
      }
    }
  }

  private void keep(int slot, int[] row) {
    if (free.get() > 0 && rows.compareAndSet(slot, null, row)) {
      free.decrementAndGet();
    }
  }
}
