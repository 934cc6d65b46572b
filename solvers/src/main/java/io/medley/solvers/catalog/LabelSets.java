package io.medley.solvers.catalog;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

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

  /** How many lists hold each label. Null until it is asked for, as most catalogues never are. */
  private @Nullable NavigableMap<Label, Integer> listsWithLabel;

  LabelSet acquire(List<String> names) {
    Use use = uses.get(names);
    if (use == null) {
      use = new Use(new LabelSet(freeIndexes.isEmpty() ? uses.size() : freeIndexes.pop(), names));
      uses.put(names, use);
      count(names, 1);
    }
    use.items++;
    return use.set;
  }

  void release(LabelSet set) {
    if (--Objects.requireNonNull(uses.get(set.names())).items == 0) {
      uses.remove(set.names());
      count(set.names(), -1);
      freeIndexes.push(set.index());
    }
  }

  /** One more than the highest index. */
  int indexes() {
    return uses.size() + freeIndexes.size();
  }

  NavigableSet<Label> labels() {
    NavigableMap<Label, Integer> counts = listsWithLabel;
    if (counts == null) {
      counts = new TreeMap<>();
      listsWithLabel = counts;
      uses.keySet().forEach(names -> count(names, 1));
    }
    return Collections.unmodifiableNavigableSet(counts.navigableKeySet());
  }

  private void count(List<String> names, int change) {
    if (listsWithLabel != null) {
      for (String name : names) {
        listsWithLabel.merge(
            Label.of(name), change, (old, more) -> old + more == 0 ? null : old + more);
      }
    }
  }
}
