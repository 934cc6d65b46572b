package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Label;
import io.medley.solvers.catalog.LabelSet;
import io.medley.solvers.filter.LabelFilter;
import io.medley.solvers.objective.Elements;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The items, grouped by their lists of labels. Most catalogues have far fewer groups than items.
 * Groups are numbered in the order of their first ids.
 */
@Internal
public final class LabelGroups {
  static final Derived<LabelGroups> OF_ITEMS =
      new Derived<>(
          items ->
              new LabelGroups(new int[0], List.of(), 0).after(items, Elements.of(items.live())),
          LabelGroups::after);

  private static final int MOST_FILTERS_KEPT = 64;

  private record Group(LabelSet labels, int[] members) {}

  /** By item, the {@link LabelSet#index} of its group; -1 for a number that is not live. */
  private final int[] labelSetOfItem;

  private final int[] groupOfLabelSet;
  private final List<Group> groups;
  private final Map<LabelFilter, BitSet> failing = new ConcurrentHashMap<>();

  private volatile @Nullable NavigableSet<Label> allLabels;

  private LabelGroups(int[] labelSetOfItem, List<Group> groups, int labelSetIndexes) {
    this.labelSetOfItem = labelSetOfItem;
    this.groups = groups;
    groupOfLabelSet = new int[labelSetIndexes];
    Arrays.setAll(groupOfLabelSet, unused -> -1);
    for (int group = 0; group < groups.size(); group++) {
      groupOfLabelSet[labels(group).index()] = group;
    }
  }

  public int count() {
    return groups.size();
  }

  /** Of a live item. */
  int groupOf(int item) {
    return groupOfLabelSet[labelSetOfItem[item]];
  }

  public LabelSet labels(int group) {
    return groups.get(group).labels();
  }

  /** The labels that some item has. Not to be changed. */
  public NavigableSet<Label> allLabels() {
    NavigableSet<Label> known = allLabels;
    if (known == null) {
      known =
          groups.stream()
              .flatMap(group -> group.labels().names().stream())
              .distinct()
              .map(Label::of)
              .collect(Collectors.toCollection(TreeSet::new));
      allLabels = known;
    }
    return known;
  }

  /** In id order. Not to be changed. */
  public int[] members(int group) {
    return groups.get(group).members();
  }

  /** The live items that the filter does not allow. Not to be changed. */
  public BitSet failing(LabelFilter filter) {
    if (failing.size() > MOST_FILTERS_KEPT) {
      failing.clear();
    }
    return failing.computeIfAbsent(filter, this::findFailing);
  }

  private BitSet findFailing(LabelFilter filter) {
    BitSet found = new BitSet(labelSetOfItem.length);
    for (Group group : groups) {
      if (!filter.allows(group.labels().distinct())) {
        Arrays.stream(group.members()).forEach(found::set);
      }
    }
    return found;
  }

  /** The groups once these items have changed; the same object if none has changed its group. */
  private LabelGroups after(ItemIndex items, int[] changed) {
    int[] moved =
        Arrays.stream(changed)
            .filter(item -> !Objects.equals(labelsBefore(item), labelsNow(items, item)))
            .toArray();
    if (moved.length == 0) {
      return this;
    }
    int[] labelSets = Arrays.copyOf(labelSetOfItem, items.size());
    Arrays.fill(labelSets, labelSetOfItem.length, labelSets.length, -1);
    for (int item : moved) {
      LabelSet labels = labelsNow(items, item);
      labelSets[item] = labels == null ? -1 : labels.index();
    }
    LabelGroups next =
        new LabelGroups(labelSets, regrouped(items, moved), items.numbers().labelSetIndexes());
    failing.forEach(
        (filter, before) -> {
          BitSet now = (BitSet) before.clone();
          for (int item : moved) {
            LabelSet labels = labelsNow(items, item);
            now.set(item, labels != null && !filter.allows(labels.distinct()));
          }
          next.failing.put(filter, now);
        });
    return next;
  }

  private List<Group> regrouped(ItemIndex items, int[] moved) {
    // Each list of labels that an item has left or joined, and the items that have joined it.
    Map<LabelSet, IntStream.Builder> touched = new LinkedHashMap<>();
    for (int item : moved) {
      LabelSet before = labelsBefore(item);
      LabelSet now = labelsNow(items, item);
      if (before != null) {
        touched.computeIfAbsent(before, unused -> IntStream.builder());
      }
      if (now != null) {
        touched.computeIfAbsent(now, unused -> IntStream.builder()).add(item);
      }
    }
    BitSet gone = Elements.setOf(moved);
    List<Group> all = new ArrayList<>();
    for (Group group : groups) {
      IntStream.Builder joined = touched.remove(group.labels());
      if (joined == null) {
        all.add(group);
      } else {
        IntStream stayed = Arrays.stream(group.members()).filter(item -> !gone.get(item));
        all.add(group(items, group.labels(), IntStream.concat(stayed, joined.build())));
      }
    }
    touched.forEach((labels, joined) -> all.add(group(items, labels, joined.build())));
    all.removeIf(group -> group.members().length == 0);
    all.sort((one, other) -> items.compare(one.members()[0], other.members()[0]));
    return all;
  }

  private static Group group(ItemIndex items, LabelSet labels, IntStream members) {
    return new Group(labels, items.inIdOrder(members.toArray()));
  }

  private @Nullable LabelSet labelsBefore(int item) {
    return item < labelSetOfItem.length && labelSetOfItem[item] >= 0 ? labels(groupOf(item)) : null;
  }

  private static @Nullable LabelSet labelsNow(ItemIndex items, int item) {
    return items.live().get(item) ? items.entry(item).labels() : null;
  }
}
