package io.medley.solvers.catalog;

import io.medley.solvers.Internal;

/** Items that go by numbers from 0, so that arrays and bitmaps can hold what is known of them. */
@Internal
public interface NumberedItems {
  /** One more than the highest number. */
  int size();

  /** All of an item but its vector. */
  Entry get(int item);

  /** The number of the item with this id, or a negative number. */
  int find(String id);

  /** The {@link LabelSet#index} of an item's labels. */
  int labelSet(int item);

  /** One more than the highest {@link LabelSet#index}. */
  int labelSetIndexes();

  /** See {@link Snapshot#anyHasCost}. */
  boolean anyHasCost();
}
