package io.medley.solvers.personal;

import io.medley.solvers.objective.Top;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** A few sums for each of the items that one query reaches. All other items' sums are 0. */
final class SparseSums {
  /** Up to this many items, each has a place of its own. Beyond it, they share a hash table. */
  private static final int MOST_OWN_PLACES = 1 << 15;

  private final int width;

  /** By place, where its item's sums start. Free places share the zeros at the front. */
  private final int[] starts;

  /** By place, its item; empty where each item has its own place. */
  private final int[] keys;

  private final int[] reached;
  private final float[] sums;
  private int count;

  /** Room for {@code width} sums each, for at most {@code most} of a catalogue's items. */
  SparseSums(int catalogSize, int most, int width) {
    this.width = width;
    boolean hashed = catalogSize > MOST_OWN_PLACES;
    starts = new int[hashed ? 2 * Integer.highestOneBit(most + most / 4 + 1) : catalogSize];
    keys = new int[hashed ? starts.length : 0];
    reached = new int[Math.min(catalogSize, most)];
    sums = new float[(reached.length + 1) * width];
  }

  void add(int item, int which, float amount) {
    int place = placeOf(item);
    if (starts[place] == 0) {
      reached[count++] = item;
      starts[place] = count * width;
      if (keys.length > 0) {
        keys[place] = item;
      }
    }
    sums[starts[place] + which] += amount;
  }

  float get(int item, int which) {
    return sums[starts[placeOf(item)] + which];
  }

  /** The allowed items with the highest scores above 0; among equals, those reached first. */
  int[] best(IntPredicate allowed, int most, IntToDoubleFunction score) {
    Top best = new Top(Math.min(most, count), 0);
    for (int i = 0; i < count; i++) {
      double value = score.applyAsDouble(reached[i]);
      if (value > best.cutoff() && allowed.test(reached[i])) {
        best.offer(i, value);
      }
    }
    return Arrays.stream(best.drain()).map(i -> reached[i]).toArray();
  }

  private int placeOf(int item) {
    if (keys.length == 0) {
      return item;
    }
    int mask = keys.length - 1;
    int place = (item * 0x9e3779b9) >>> Integer.numberOfLeadingZeros(mask);
    while (starts[place] != 0 && keys[place] != item) {
      place = (place + 1) & mask;
    }
    return place;
  }
}
