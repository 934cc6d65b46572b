package io.medley.app.evaluate;

import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.model.Pace;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * The usual baselines, in which any rating counts, however low. Each has the items best first.
 *
 * @param ever by how many users met them in the training part
 * @param lately the same, where a user counts half for each fiftieth of the events' median age
 */
record PopularLists(List<String> ever, List<String> lately) {
  private static final double HALF_LIFE = 0.02;

  static PopularLists of(Split split, Map<String, History> training, Catalog items) {
    long[] times = Split.sortedTimes(split.training());
    long newest = times[times.length - 1];
    Pace pace = new Pace(newest, (double) newest - times[times.length / 2]);
    List<Reaction> met =
        training.values().stream()
            .flatMap(history -> history.reactions().stream())
            .filter(one -> one.showsInterest() && items.contains(one.item()))
            .sorted(Comparator.comparingLong(Reaction::time))
            .toList();
    return new PopularLists(
        bestFirst(met, one -> 1),
        bestFirst(met, one -> pace.faded((double) newest - one.time(), HALF_LIFE)));
  }

  private static List<String> bestFirst(List<Reaction> met, ToDoubleFunction<Reaction> count) {
    return met.stream()
        .collect(
            Collectors.groupingBy(Reaction::item, TreeMap::new, Collectors.summingDouble(count)))
        .entrySet()
        .stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .map(Map.Entry::getKey)
        .toList();
  }
}
