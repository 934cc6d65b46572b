package io.medley.solvers.selection;

import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;

/**
 * For an element, the others that the most similarity allowed keeps out of its sets. Only elements
 * that join a set are asked about, so few rows of similarities are ever worked out.
 */
final class TooSimilar implements IntFunction<BitSet> {
  private static final long MOST_BITS_KEPT = 512L << 20;

  private final Space space;
  private final double most;
  private final Map<Integer, BitSet> known = new ConcurrentHashMap<>();

  TooSimilar(Space space, double most) {
    this.space = space;
    this.most = most;
  }

  @Override
  public BitSet apply(int element) {
    BitSet others = known.get(element);
    if (others == null) {
      others = compare(element);
      if ((long) known.size() * space.size() < MOST_BITS_KEPT) {
        known.put(element, others);
      }
    }
    return others;
  }

  private BitSet compare(int element) {
    int[] row = space.comparisons().rows(space.pack(element), space.blocks())[0];
    int[] slots = space.slots();
    BitSet others = new BitSet(slots.length);
    for (int other = 0; other < slots.length; other++) {
      if (row[slots[other]] * Tiles.UNIT > most && other != element) {
        others.set(other);
      }
    }
    return others;
  }
}
