package io.medley.solvers.personal.retrieve;

import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.pairs.Neighbours;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** A few sums for each of the items that one query reaches. All other items' sums are 0. */
final class SparseSums {
  /** Up to this many items, each has a place of its own. Beyond it, they share a hash table. */
  private static final int MOST_OWN_PLACES = 1 << 15;

  private final int width;

  /** By place, its item's turn in being reached, from 1. Free places have 0, whose sums stay 0. */
  private final char[] numbers;

  /** By place, its item; empty where each item has its own place. */
  private final int[] keys;

  private int[] reached;
  private float[] sums;
  private int count;

  /** Where the sums of the items that were reached last start. */
  private int[] row = new int[0];

  private int rowLength;

  /** Room for {@code width} sums each, for at most {@code most} of a catalogue's items. */
  SparseSums(int catalogSize, int most, int width) {
    if (Math.min(catalogSize, most) > Character.MAX_VALUE) {
      throw new IllegalArgumentException("a query cannot reach " + most + " items");
    }
    this.width = width;
    boolean hashed = catalogSize > MOST_OWN_PLACES;
    numbers = new char[hashed ? 2 * Integer.highestOneBit(most + most / 4 + 1) : catalogSize];
    keys = new int[hashed ? numbers.length : 0];
    // Most items are reached many times over.
    reached = new int[Math.min(catalogSize, most) / 3 + Neighbours.MOST];
    sums = new float[(reached.length + 1) * width];
  }

  /** Adds each amount, times the weight, to one sum of the item in its place, for so many items. */
  void add(int[] items, int length, int which, float weight, float[] amounts) {
    makeRoom(length);
    rowLength = length;
    int total = count;
    for (int i = 0; i < length; i++) {
      int item = items[i];
      int place = placeOf(item);
      int known = numbers[place];
      // Whether an item is new cannot be foreseen, so this counts it without a branch.
      int isNew = (known - 1) >>> 31;
      reached[total] = item;
      total += isNew;
      int number = known + isNew * total;
      numbers[place] = (char) number;
      row[i] = number * width;
      sums[number * width + which] += weight * amounts[i];
      if (keys.length > 0) {
        keys[place] = item;
      }
    }
    count = total;
  }

  /** The same for another sum of the items that were added to last, without looking them up. */
  void addToSame(int which, float weight, float[] amounts) {
    for (int i = 0; i < rowLength && weight != 0; i++) {
      sums[row[i] + which] += weight * amounts[i];
    }
  }

  float get(int item, int which) {
    return sums[numbers[placeOf(item)] * width + which];
  }

  /**
   * The allowed items with the highest scores above 0; among equals, those reached first. It reads
   * the sums in the order that they lie in, and so looks no item up.
   *
   * @param weights what each of an item's sums counts for in its score
   */
  int[] best(IntPredicate allowed, int most, float... weights) {
    Top best = new Top(Math.min(most, count), 0);
    for (int i = 0; i < count; i++) {
      float score = 0;
      for (int which = 0; which < weights.length; which++) {
        score += weights[which] * sums[(i + 1) * width + which];
      }
      if (score > best.cutoff() && allowed.test(reached[i])) {
        best.offer(i, score);
      }
    }
    return Elements.at(reached, best.drain());
  }

  private void makeRoom(int more) {
    if (count + more > reached.length) {
      reached = Arrays.copyOf(reached, Math.max(count + more, 2 * reached.length));
      sums = Arrays.copyOf(sums, (reached.length + 1) * width);
    }
    row = row.length < more ? new int[more] : row;
  }

  private int placeOf(int item) {
    if (keys.length == 0) {
      return item;
    }
    int mask = keys.length - 1;
    int place = (item * 0x9e3779b9) >>> Integer.numberOfLeadingZeros(mask);
    while (numbers[place] != 0 && keys[place] != item) {
      place = (place + 1) & mask;
    }
    return place;
  }
}
