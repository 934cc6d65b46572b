package io.medley.solvers.personal;

import io.medley.solvers.Options;
import io.medley.solvers.catalog.LabelSet;
import io.medley.solvers.objective.Top;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;

/**
 * The further candidates for a user whose best ones cannot fill the set. Items with the same
 * limited labels stand in for each other, so the best and the cheapest few of each such group can
 * fill any set that the whole catalogue can.
 */
final class FallbackCandidates {
  /** Under a rule on similarity the best few may all conflict, so this many times as many join. */
  private static final int SPARES_FOR_CONFLICTS = 100;

  private record Group(int[] items, int most) {}

  private final ItemIndex index;
  private final boolean budgeted;
  private final List<Group> groups = new ArrayList<>();

  FallbackCandidates(ItemIndex index, Options options) {
    this.index = index;
    budgeted = options.budget() != null;
    Map<Set<String>, List<Integer>> byLimited = new HashMap<>();
    IdentityHashMap<LabelSet, List<Integer>> byLabels = new IdentityHashMap<>();
    for (int item = 0; item < index.size(); item++) {
      byLabels
          .computeIfAbsent(
              index.entry(item).labels(),
              labels ->
                  byLimited.computeIfAbsent(limited(labels, options), unused -> new ArrayList<>()))
          .add(item);
    }
    byLimited.forEach(
        (labels, items) -> {
          int most =
              labels.stream()
                  .map(options.limits()::limitOf)
                  .filter(Objects::nonNull)
                  .reduce(Math.min(options.size(), items.size()), Math::min);
          int wanted =
              options.maxSimilarity() == null
                  ? most
                  : Math.min(items.size(), SPARES_FOR_CONFLICTS * most);
          groups.add(new Group(items.stream().mapToInt(item -> item).toArray(), wanted));
        });
  }

  void addTo(BitSet candidates, IntToDoubleFunction relevance, BitSet excluded) {
    for (Group group : groups) {
      addBest(candidates, group, relevance, excluded);
      if (budgeted) {
        addBest(candidates, group, item -> -index.entry(item).cost(), excluded);
      }
    }
  }

  private static Set<String> limited(LabelSet labels, Options options) {
    Set<String> limited = new TreeSet<>(labels.names());
    limited.removeIf(
        label -> options.limits().limitOf(label) == null && !options.atLeast().containsKey(label));
    return limited;
  }

  private static void addBest(
      BitSet candidates, Group group, IntToDoubleFunction worth, BitSet excluded) {
    Top best = new Top(group.most(), Double.NEGATIVE_INFINITY);
    for (int item : group.items()) {
      if (!excluded.get(item)) {
        best.offer(item, worth.applyAsDouble(item));
      }
    }
    Arrays.stream(best.drain()).forEach(candidates::set);
  }
}
