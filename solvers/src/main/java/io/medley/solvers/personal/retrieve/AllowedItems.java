package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.nearest.VectorIndex;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The items that one query allows. They are counted and listed once for all its sources, since each
 * pass over a large catalogue's bitmap takes about as long as a source does. It is for one thread.
 */
@Internal
public final class AllowedItems {
  private final BitSet excluded;
  private final int numbers;
  private int count = -1;
  private int @Nullable [] list;

  /** All of so many numbers, but for these. */
  AllowedItems(BitSet excluded, int numbers) {
    this.excluded = excluded;
    this.numbers = numbers;
  }

  BitSet excluded() {
    return excluded;
  }

  public int count() {
    if (count < 0) {
      count = numbers - excluded.cardinality();
    }
    return count;
  }

  /** Whether it is quicker to look at each of them than to search and pass the others over. */
  boolean areFew() {
    return VectorIndex.isNarrow(count(), numbers);
  }

  /** In rising order. Not to be changed. */
  int[] list() {
    if (list == null) {
      list = new int[count()];
      for (int i = 0, item = -1; i < list.length; i++) {
        item = excluded.nextClearBit(item + 1);
        list[i] = item;
      }
    }
    return list;
  }
}
