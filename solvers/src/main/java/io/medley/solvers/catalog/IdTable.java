package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * Finds candidates by id in constant time. It is made from their hashes alone, which is many times
 * quicker than filling a map with their ids.
 */
@Internal
public final class IdTable {
  private final Candidates items;

  /** One more than a candidate's number, at or after its hash; 0 where the place is free. */
  private final int[] places;

  /** A table of all these candidates. */
  public IdTable(Candidates items) {
    this.items = items;
    places = new int[4 * Integer.highestOneBit(Math.max(1, items.size()))];
    for (int item = 0; item < items.size(); item++) {
      int place = wrapped((int) items.hash(item));
      while (places[place] != 0) {
        place = wrapped(place + 1);
      }
      places[place] = item + 1;
    }
  }

  /** The number of the candidate with this id, or -1. */
  public int find(String id) {
    long hash = Entry.hash(id);
    for (int place = wrapped((int) hash); ; place = wrapped(place + 1)) {
      int item = places[place] - 1;
      if (item < 0 || (items.hash(item) == hash && items.get(item).id().equals(id))) {
        return item;
      }
    }
  }

  /**
   * What {@link #find} gives for each of so many ids. Most of a look-up is waiting for memory, and
   * taking each step for all ids in turn lets the processor wait for many at once.
   */
  public int[] findAll(int count, IntFunction<String> idAt) {
    String[] ids = new String[count];
    Arrays.setAll(ids, idAt);
    int[] found = new int[count];
    for (int i = 0; i < count; i++) {
      found[i] = wrapped((int) Entry.hash(ids[i]));
    }
    // The id of the candidate in each one's first place, which is most often the one.
    String[] guesses = new String[count];
    for (int i = 0; i < count; i++) {
      found[i] = places[found[i]] - 1;
      guesses[i] = found[i] < 0 ? "" : items.get(found[i]).id();
    }
    for (int i = 0; i < count; i++) {
      found[i] = guesses[i].equals(ids[i]) ? found[i] : find(ids[i]);
    }
    return found;
  }

  private int wrapped(int place) {
    return place & (places.length - 1);
  }
}
