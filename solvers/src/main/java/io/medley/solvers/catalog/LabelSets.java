package io.medley.solvers.catalog;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The label lists in use, counted so that a long-lived catalogue forgets those that it has lost.
 */
final class LabelSets {
  private static final class Use {
    private final LabelSet set;
    private int items;

    Use(LabelSet set) {
      this.set = set;
    }
  }

  private final Map<List<String>, Use> uses = new HashMap<>();
  private final Deque<Integer> freeIndexes = new ArrayDeque<>();

  LabelSet acquire(List<String> names) {
    Use use = uses.get(names);
    if (use == null) {
      use = new Use(new LabelSet(freeIndexes.isEmpty() ? uses.size() : freeIndexes.pop(), names));
      uses.put(names, use);
    }
    use.items++;
    return use.set;
  }

  void release(LabelSet set) {
    if (--Objects.requireNonNull(uses.get(set.names())).items == 0) {
      uses.remove(set.names());
      freeIndexes.push(set.index());
    }
  }

  /** One more than the highest index. */
  int indexes() {
    return uses.size() + freeIndexes.size();
  }
}
