package io.medley.solvers.personal.select;

import io.medley.solvers.objective.Elements;
import java.util.Arrays;

/** The candidates of one selection. They are too few for a bitmap of a large catalogue's items. */
final class GrowingShortlist {
  private int[] items = {};

  /** Returns whether any was new. */
  boolean add(int[] more) {
    int before = items.length;
    items = Elements.merged(items, more);
    return items.length > before;
  }

  boolean contains(int item) {
    return Arrays.binarySearch(items, item) >= 0;
  }

  /** In rising order. Not to be changed. */
  int[] items() {
    return items;
  }
}
