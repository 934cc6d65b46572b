package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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

  /** The snapshot that they are of. */
  Snapshot snapshot();

  /** The items that fail a condition at a time. Not to be changed. */
  BitSet failing(ItemFunction condition, long now);

  /** See {@link Snapshot#overview}. */
  default Overview overview() {
    return snapshot().overview();
  }

  /** These ids, and those of all items that share a group with one of them. */
  default List<String> withSiblings(List<String> ids) {
    if (ids.isEmpty() || !overview().anyGrouped()) {
      return ids;
    }
    Set<String> groups =
        ids.stream()
            .mapToInt(this::find)
            .filter(item -> item >= 0)
            .mapToObj(item -> get(item).group())
            .filter(Objects::nonNull)
            .collect(Collectors.toSet());
    return Stream.concat(ids.stream(), snapshot().idsInGroups(groups).stream()).toList();
  }
}
