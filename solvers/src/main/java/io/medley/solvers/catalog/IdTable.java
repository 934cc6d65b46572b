package io.medley.solvers.catalog;

import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * Gives ids numbers in the order of their arrival, and finds them in constant time. It only grows,
 * so one thread may add while others look for the numbers that they already know of.
 */
final class IdTable {
  private final String[] ids;

  /** One more than an id's number, at or after its hash; 0 where the place is free. */
  private final int[] places;

  private int size;

  IdTable(int capacity) {
    ids = new String[capacity];
    places = new int[2 * Integer.highestOneBit(capacity + capacity / 2)];
  }

  int size() {
    return size;
  }

  int capacity() {
    return ids.length;
  }

  String id(int number) {
    return ids[number];
  }

  /** Numbers an id that it lacks, with its {@link Entry#hash}. There must be room. */
  int add(String id, long hash) {
    int place = wrapped((int) hash);
    while (places[place] != 0) {
      place = wrapped(place + 1);
    }
    ids[size] = id;
    places[place] = ++size;
    return size - 1;
  }

  /** The id's number if that is below the limit, or else -1. */
  int find(String id, int limit) {
    for (int place = wrapped((int) Entry.hash(id)); ; place = wrapped(place + 1)) {
      int number = numberAt(place, limit);
      if (number < 0 || ids[number].equals(id)) {
        return number;
      }
    }
  }

  /**
   * What {@link #find} gives for each of so many ids. Most of a look-up is waiting for memory, and
   * taking each step for all ids in turn lets the processor wait for many at once.
   */
  int[] findAll(int count, IntFunction<String> idAt, int limit) {
    String[] sought = new String[count];
    Arrays.setAll(sought, idAt);
    int[] found = new int[count];
    for (int i = 0; i < count; i++) {
      found[i] = wrapped((int) Entry.hash(sought[i]));
    }
    // The id in each one's first place, which is most often the one.
    String[] guesses = new String[count];
    for (int i = 0; i < count; i++) {
      found[i] = numberAt(found[i], limit);
      guesses[i] = found[i] < 0 ? "" : ids[found[i]];
    }
    for (int i = 0; i < count; i++) {
      found[i] = guesses[i].equals(sought[i]) ? found[i] : find(sought[i], limit);
    }
    return found;
  }

  /** A place that was taken by a number beyond the limit was free for all numbers below it. */
  private int numberAt(int place, int limit) {
    int number = places[place] - 1;
    return number < limit ? number : -1;
  }

  private int wrapped(int place) {
    return place & (places.length - 1);
  }
}
