package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.LabelSet;
import io.medley.solvers.filter.ItemFilter;
import io.medley.solvers.filter.LabelFilter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The items, grouped by their lists of labels. Most catalogues have far fewer groups than items.
 * Groups are numbered in the order of their first items.
 */
@Internal
public final class LabelGroups {
  private static final int MOST_FILTERS_KEPT = 64;

  private final Candidates items;
  private final int[] groupOfLabelSet;
  private final List<LabelSet> labels = new ArrayList<>();
  private final int[][] members;
  private final Map<LabelFilter, BitSet> failing = new ConcurrentHashMap<>();

  LabelGroups(Candidates items) {
    this.items = items;
    groupOfLabelSet = new int[items.labelSetIndexes()];
    Arrays.fill(groupOfLabelSet, -1);
    int[] sizes = new int[groupOfLabelSet.length];
    for (int item = 0; item < items.size(); item++) {
      if (groupOf(item) < 0) {
        groupOfLabelSet[items.labelSet(item)] = labels.size();
        labels.add(items.get(item).labels());
      }
      sizes[groupOf(item)]++;
    }
    members = new int[labels.size()][];
    Arrays.setAll(members, group -> new int[sizes[group]]);
    for (int item = items.size() - 1; item >= 0; item--) {
      int group = groupOf(item);
      members[group][--sizes[group]] = item;
    }
  }

  public int count() {
    return members.length;
  }

  int groupOf(int item) {
    return groupOfLabelSet[items.labelSet(item)];
  }

  public LabelSet labels(int group) {
    return labels.get(group);
  }

  /** In rising order. Not to be changed. */
  public int[] members(int group) {
    return members[group];
  }

  /** The items that the filter does not allow. Not to be changed. */
  public BitSet failing(LabelFilter filter) {
    if (failing.size() > MOST_FILTERS_KEPT) {
      failing.clear();
    }
    return failing.computeIfAbsent(filter, unused -> ItemFilter.failing(items, filter));
  }
}
