package io.medley.solvers.selection;

import io.medley.solvers.Options;
import io.medley.solvers.catalog.Entry;
import io.medley.solvers.catalog.Label;
import io.medley.solvers.constraint.LabelLimits;
import io.medley.solvers.threads.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The last stage: puts a set's members in their {@code places}, and keeps the {@code spacing}
 * between those that share a label. Within that, an item stays as far ahead as it can.
 */
final class Arrangement {
  private static final int MOST_STEPS = 2_000_000;

  /** Where no order was found, each place goes to one of so many of the best that are left. */
  private static final int CONSIDERED = 500;

  private static final int MOST_NAMED = 3;
  private static final int NONE = -1;

  private final int size;
  private final List<String> warnings = new ArrayList<>();

  // The labels that are spaced, by number.
  private final List<String> names = new ArrayList<>();
  private final List<Integer> gaps = new ArrayList<>();
  private final int[][] labelsOf;

  /** By position, the member that stands there; each member is known by its first position. */
  private final int[] order;

  private final BitSet fixed = new BitSet();

  /** The members that have no position yet. */
  private final BitSet waiting = new BitSet();

  /** By label, the positions that it has taken. */
  private final BitSet[] taken;

  /** By label, the members that have it and are still waiting. */
  private final int[] left;

  private int steps;

  /** Arranges these members, which come best first. */
  Arrangement(List<Entry> members, Options options) {
    size = members.size();
    labelsOf = spacedLabels(members, options.spacing());
    taken = new BitSet[names.size()];
    Arrays.setAll(taken, label -> new BitSet());
    left = new int[names.size()];
    Arrays.stream(labelsOf).flatMapToInt(Arrays::stream).forEach(label -> left[label]++);
    order = new int[size];
    Arrays.fill(order, NONE);
    waiting.set(0, size);
    fixPlaces(members, options.places());
    if (!search()) {
      fillAsWellAsMayBe();
    }
    warnOfCrowding();
  }

  /** For each position, where its member stood before. */
  int[] order() {
    return order;
  }

  /** What could not be met. */
  List<String> warnings() {
    return warnings;
  }

  private int[][] spacedLabels(List<Entry> members, LabelLimits spacing) {
    Map<String, Long> holders =
        members.stream()
            .flatMap(member -> member.labels().distinct().stream())
            .collect(Collectors.groupingBy(Label::key, Collectors.counting()));
    Map<String, Integer> numbers = new HashMap<>();
    int[][] labels = new int[size][];
    for (int member = 0; member < size; member++) {
      IntStream.Builder spaced = IntStream.builder();
      for (Label label : members.get(member).labels().distinct()) {
        Integer gap = spacing.limitOn(label);
        if (gap != null && gap > 0 && holders.getOrDefault(label.key(), 0L) > 1) {
          if (numbers.putIfAbsent(label.key(), names.size()) == null) {
            names.add(label.name());
            gaps.add(gap);
          }
          spaced.add(Objects.requireNonNull(numbers.get(label.key())));
        }
      }
      labels[member] = spaced.build().sorted().toArray();
    }
    return labels;
  }

  /** Items whose places lie beyond the set's end take the last that are free, in their order. */
  private void fixPlaces(List<Entry> members, Map<String, Integer> places) {
    SortedMap<Integer, Integer> wanted = new TreeMap<>();
    for (int member = 0; member < size; member++) {
      Integer place = places.get(members.get(member).id());
      if (place != null) {
        wanted.put(place > size ? -place : place, member);
      }
    }
    wanted.tailMap(0).forEach((place, member) -> fix(member, place - 1));
    wanted
        .headMap(0)
        .forEach(
            (negated, member) -> {
              fix(member, fixed.previousClearBit(size - 1));
              warnings.add(
                  "places: '%s' cannot have place %s, as the set ends before it"
                      .formatted(members.get(member).id(), -negated));
            });
  }

  private void fix(int member, int position) {
    put(member, position);
    fixed.set(position);
  }

  /** Backtracks until all are spaced. If it finds no such order in time, it leaves all waiting. */
  private boolean search() {
    int position = fixed.nextClearBit(0);
    int from = 0;
    while (position >= 0 && position < size && steps < MOST_STEPS + size) {
      int member = nextThatFits(from, position);
      if (member != NONE) {
        put(member, position);
        if (restHasRoom(position + 1)) {
          position = fixed.nextClearBit(position + 1);
          from = 0;
          continue;
        }
      } else {
        position = fixed.previousClearBit(position - 1);
      }
      from = position < 0 ? 0 : takeBack(position) + 1;
    }
    if (position >= size) {
      return true;
    }
    IntStream.range(0, Math.max(0, position)).filter(at -> !fixed.get(at)).forEach(this::takeBack);
    return false;
  }

  /** A member with the same labels as a better one that was tried here would fail as that did. */
  private int nextThatFits(int from, int position) {
    for (int member = waiting.nextSetBit(from);
        member >= 0;
        member = waiting.nextSetBit(member + 1)) {
      steps++;
      if (crowding(member, position) == 0 && !hasTwinBefore(member, from)) {
        return member;
      }
    }
    return NONE;
  }

  private boolean hasTwinBefore(int member, int end) {
    for (int other = waiting.nextSetBit(0);
        other >= 0 && other < end;
        other = waiting.nextSetBit(other + 1)) {
      steps++;
      if (Arrays.equals(labelsOf[other], labelsOf[member])) {
        return true;
      }
    }
    return false;
  }

  private boolean restHasRoom(int position) {
    steps += left.length;
    for (int label = 0; label < left.length; label++) {
      if (left[label] > 0 && spareRoom(label, position) < 0) {
        return false;
      }
    }
    return true;
  }

  /** The positions from this one on that the label's waiting members could do without. */
  private long spareRoom(int label, int position) {
    long stride = gaps.get(label) + 1L;
    int last = taken[label].previousSetBit(position - 1);
    long first = last < 0 ? position : Math.max(position, last + stride);
    return size - 1 - first - (left[label] - 1) * stride;
  }

  /** Each place goes to the least crowded member, and among those to the one with least room. */
  private void fillAsWellAsMayBe() {
    for (int position = fixed.nextClearBit(0);
        position < size;
        position = fixed.nextClearBit(position + 1)) {
      Cancellation.check();
      int here = position;
      put(
          waiting.stream()
              .limit(CONSIDERED)
              .boxed()
              .min(
                  Comparator.<Integer>comparingLong(member -> crowding(member, here))
                      .thenComparingLong(
                          member ->
                              Arrays.stream(labelsOf[member])
                                  .mapToLong(label -> spareRoom(label, here))
                                  .min()
                                  .orElse(size)))
              .orElseThrow(),
          position);
    }
  }

  /** By how many items its gaps to others would fall short at this position. */
  private long crowding(int member, int position) {
    long lacking = 0;
    for (int label : labelsOf[member]) {
      lacking += lacking(label, position);
    }
    return lacking;
  }

  private long lacking(int label, int position) {
    int before = taken[label].previousSetBit(position - 1);
    int after = taken[label].nextSetBit(position + 1);
    long gap = gaps.get(label);
    return (before < 0 ? 0 : Math.max(0, gap - (position - before - 1)))
        + (after < 0 ? 0 : Math.max(0, gap - (after - position - 1)));
  }

  private void put(int member, int position) {
    order[position] = member;
    waiting.clear(member);
    for (int label : labelsOf[member]) {
      taken[label].set(position);
      left[label]--;
    }
  }

  /** Empties a position, and returns the member that had it. */
  private int takeBack(int position) {
    int member = order[position];
    order[position] = NONE;
    waiting.set(member);
    for (int label : labelsOf[member]) {
      taken[label].clear(position);
      left[label]++;
    }
    return member;
  }

  private void warnOfCrowding() {
    List<String> unmet =
        IntStream.range(0, names.size())
            .filter(
                label -> taken[label].stream().anyMatch(position -> lacking(label, position) > 0))
            .mapToObj(label -> names.get(label) + "=" + gaps.get(label))
            .sorted()
            .toList();
    if (!unmet.isEmpty()) {
      warnings.add(
          "spacing: no order was found that keeps "
              + String.join(", ", unmet.subList(0, Math.min(MOST_NAMED, unmet.size())))
              + (unmet.size() > MOST_NAMED ? " and others" : "")
              + "; a limit on such a label leaves room between its items");
    }
  }
}
