package io.medley.topology.split;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The ids that any of several lists names, kept up to date at the cost of the list that changes.
 */
final class WantedIds {
  private final Map<String, Integer> lists = new HashMap<>();
  private final Consumer<String> onChange;

  /** The consumer is given each id that begins or ceases to be wanted. */
  WantedIds(Consumer<String> onChange) {
    this.onChange = onChange;
  }

  /** One list has changed. */
  void replace(Collection<String> before, Collection<String> after) {
    for (String id : after) {
      if (lists.merge(id, 1, Integer::sum) == 1) {
        onChange.accept(id);
      }
    }
    for (String id : before) {
      if (lists.computeIfPresent(id, (unused, count) -> count > 1 ? count - 1 : null) == null) {
        onChange.accept(id);
      }
    }
  }

  Set<String> all() {
    return lists.keySet();
  }
}
