package io.medley.solvers.personal.select;

import io.medley.solvers.Options;
import io.medley.solvers.catalog.Label;
import io.medley.solvers.catalog.LabelSet;
import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.retrieve.ItemIndex;
import io.medley.solvers.personal.retrieve.LabelGroups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * The further candidates for a user whose best ones cannot fill the set. Items with the same
 * limited labels stand in for each other, so the best and the cheapest few of each such kind can
 * fill any set that the whole catalogue can.
 */
final class FallbackCandidates {
  /** Under a rule on similarity the best few may all conflict, so this many times as many join. */
  private static final int SPARES_FOR_CONFLICTS = 100;

  private record Kind(List<int[]> items, int most) {}

  private final ItemIndex index;
  private final boolean budgeted;
  private final boolean grouped;
  private final List<Kind> kinds = new ArrayList<>();

  FallbackCandidates(ItemIndex index, Options options) {
    this.index = index;
    budgeted = options.budget() != null;
    grouped = index.numbers().overview().anyGrouped();
    Map<Set<String>, List<int[]>> byLimited = new HashMap<>();
    LabelGroups byLabels = index.labelGroups();
    for (int group = 0; group < byLabels.count(); group++) {
      byLimited
          .computeIfAbsent(limited(byLabels.labels(group), options), unused -> new ArrayList<>())
          .add(byLabels.members(group));
    }
    byLimited.forEach(
        (labels, items) -> {
          int size = items.stream().mapToInt(some -> some.length).sum();
          int most =
              labels.stream()
                  .map(options.limits()::limitOf)
                  .filter(Objects::nonNull)
                  .reduce(Math.min(options.size(), size), Math::min);
          // Members with other labels may have taken the groups of the best few.
          int enough = grouped && most > 0 ? Math.min(options.size(), size) : most;
          int wanted =
              options.maxSimilarity() == null
                  ? enough
                  : Math.min(size, SPARES_FOR_CONFLICTS * enough);
          kinds.add(new Kind(items, wanted));
        });
  }

  void addTo(BitSet candidates, IntToDoubleFunction relevance, IntPredicate admitted) {
    for (Kind kind : kinds) {
      addBest(candidates, kind, relevance, admitted);
      if (budgeted) {
        addBest(candidates, kind, item -> -index.entry(item).cost(), admitted);
      }
    }
  }

  /** Of the items that are variants of one product, which a set holds one of, just the best. */
  private int[] bestVariants(Kind kind, IntToDoubleFunction worth, IntPredicate admitted) {
    int[] items = kind.items().stream().flatMapToInt(Arrays::stream).filter(admitted).toArray();
    Top all = index.top(items.length, Double.NEGATIVE_INFINITY);
    Arrays.stream(items).forEach(item -> all.offer(item, worth.applyAsDouble(item)));
    return index.firstOfEachGroup(all.drain());
  }

  private static Set<String> limited(LabelSet labels, Options options) {
    Set<String> limited = new TreeSet<>();
    for (Label label : labels.distinct()) {
      if (options.limits().limitOn(label) != null || options.floors().floorOf(label) != null) {
        limited.add(label.name());
      }
    }
    return limited;
  }

  private void addBest(
      BitSet candidates, Kind kind, IntToDoubleFunction worth, IntPredicate admitted) {
    Top best = index.top(kind.most(), Double.NEGATIVE_INFINITY);
    for (int[] some : grouped ? List.of(bestVariants(kind, worth, admitted)) : kind.items()) {
      for (int item : some) {
        double value = admitted.test(item) ? worth.applyAsDouble(item) : Double.NEGATIVE_INFINITY;
        if (value > best.cutoff()) {
          best.offer(item, value);
        }
      }
    }
    Arrays.stream(best.drain()).forEach(candidates::set);
  }
}
