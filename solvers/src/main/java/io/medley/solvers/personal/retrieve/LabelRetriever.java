package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Label;
import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.feedback.Rows;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The items that share labels with the user's recent ones, which needs no feedback on those items.
 * Each item's labels are a vector of length 1, in which rarer labels count for more. Items with the
 * same labels score alike, so a search goes through {@link LabelGroups} and not through items.
 */
@Internal
public final class LabelRetriever implements Retriever {
  static final Derived<LabelRetriever> OF_ITEMS =
      new Derived<>(
          LabelRetriever::new,
          (earlier, items, changed) ->
              earlier.groups.equals(items.labelGroups()) ? earlier : new LabelRetriever(items));

  /** A search reads this many entries of the labels' lists of groups, the telling labels first. */
  private static final int MOST_READ = 16_000;

  private static final int MOST_LABELS_SEARCHED = 64;

  /** A larger group is judged by a sample of so many, which a filter that is not narrow meets. */
  private static final int MOST_MEMBERS_ASKED = 1_000;

  private final LabelGroups groups;
  private final int[][] labelsOfGroup;
  private final int[][] groupsOfLabel;
  private final float[] rarity;
  private final float[] inverseLength;

  /** By label, the {@link #inverseLength} of each of its groups. */
  private final float[][] inverseLengthsOfLabel;

  private LabelRetriever(ItemIndex items) {
    groups = items.labelGroups();
    Map<String, Integer> numbers = new HashMap<>();
    labelsOfGroup = new int[groups.count()][];
    for (int group = 0; group < labelsOfGroup.length; group++) {
      List<Label> names = groups.labels(group).distinct();
      labelsOfGroup[group] = new int[names.size()];
      Arrays.setAll(
          labelsOfGroup[group],
          i -> numbers.computeIfAbsent(names.get(i).key(), key -> numbers.size()));
    }
    groupsOfLabel = Rows.transpose(labelsOfGroup, numbers.size());
    rarity = new float[numbers.size()];
    for (int label = 0; label < rarity.length; label++) {
      int holders = Arrays.stream(groupsOfLabel[label]).map(g -> groups.members(g).length).sum();
      rarity[label] = (float) StrictMath.log((items.count() + 1.0) / holders);
    }
    inverseLength = new float[groups.count()];
    for (int group = 0; group < inverseLength.length; group++) {
      double squares = 0;
      for (int label : labelsOfGroup[group]) {
        squares += rarity[label] * rarity[label];
      }
      inverseLength[group] = squares == 0 ? 0 : (float) (1 / Math.sqrt(squares));
    }
    inverseLengthsOfLabel = new float[rarity.length][];
    for (int label = 0; label < rarity.length; label++) {
      int[] holders = groupsOfLabel[label];
      inverseLengthsOfLabel[label] = new float[Math.min(MOST_READ, holders.length)];
      for (int i = 0; i < inverseLengthsOfLabel[label].length; i++) {
        inverseLengthsOfLabel[label][i] = inverseLength[holders[i]];
      }
    }
  }

  @Override
  public Evidence retrieve(Query query) {
    if (rarity.length == 0) {
      return Evidence.NONE;
    }
    float[] weights = Horizon.MEDIUM.weights(query.profile());
    float[] recent = taste(query.met(), weights);
    float[] lasting = taste(query.met(), Horizon.LONG.weights(query.profile()));
    return new Evidence() {
      @Override
      public int[] best(int count) {
        return bestMatches(query, recent, count);
      }

      @Override
      public double score(int item) {
        return match(recent, item);
      }

      @Override
      public List<Signal> signals() {
        return List.of(
            Signal.personal("recent labels", 1, this::score),
            Signal.personal("any recent label", 1.5, item -> Signal.root(score(item))),
            Signal.personal("lasting labels", 1.5, item -> match(lasting, item)));
      }

      @Override
      public @Nullable List<String> because(int item) {
        IntToDoubleFunction match = matchWith(item);
        int[] met = query.met();
        return query.supporters(
            item,
            weights.length,
            i ->
                met[i] < 0 || weights[i] == 0
                    ? 0
                    : Math.sqrt(weights[i]) * match.applyAsDouble(met[i]));
      }
    };
  }

  /** From 0 to 1, how far each item's labels are those of this one. */
  public IntToDoubleFunction matchWith(int item) {
    float[] own = taste(new int[] {item}, new float[] {1});
    return other -> match(own, other);
  }

  /** The allowed items whose labels are most like this one's. */
  public int[] bestMatches(Query query, int item, int count) {
    return rarity.length == 0
        ? new int[0]
        : bestMatches(query, taste(new int[] {item}, new float[] {1}), count);
  }

  private int[] bestMatches(Query query, float[] taste, int count) {
    ItemIndex items = query.items();
    AllowedItems allowed = query.allowed();
    if (!allowed.areFew() && allowed.count() >= Math.min(MOST_READ, groups.count())) {
      return allowedMembers(query, bestGroups(query, taste, count), count);
    }
    // Under a narrow filter, most groups would be searched in vain for an allowed member.
    Top best = items.top(count, 0);
    for (int item : allowed.list()) {
      best.offer(item, match(taste, item));
    }
    return best.drain();
  }

  /** By label, the weighted sum of these items' vectors, times the label's rarity once more. */
  private float[] taste(int[] items, float[] weights) {
    float[] taste = new float[rarity.length];
    for (int i = 0; i < weights.length; i++) {
      if (items[i] >= 0 && weights[i] != 0) {
        int group = groups.groupOf(items[i]);
        float weight = weights[i] * inverseLength[group];
        for (int label : labelsOfGroup[group]) {
          taste[label] += weight * rarity[label] * rarity[label];
        }
      }
    }
    return taste;
  }

  private float match(float[] taste, int item) {
    int group = groups.groupOf(item);
    float sum = 0;
    for (int label : labelsOfGroup[group]) {
      sum += taste[label];
    }
    return sum * inverseLength[group];
  }

  /** The best groups that have an allowed item, as far as the bound on reading can tell. */
  private int[] bestGroups(Query query, float[] taste, int count) {
    Top telling = new Top(MOST_LABELS_SEARCHED, 0);
    for (int label = 0; label < taste.length; label++) {
      telling.offer(label, taste[label]);
    }
    SparseSums scores = new SparseSums(groups.count(), MOST_READ, 1);
    int left = MOST_READ;
    for (int label : telling.drain()) {
      int[] holders = groupsOfLabel[label];
      int read = Math.min(left, holders.length);
      scores.add(holders, read, 0, taste[label], inverseLengthsOfLabel[label]);
      left -= read;
    }
    return scores.best(group -> anyAllowed(query, group), count, 1);
  }

  private boolean anyAllowed(Query query, int group) {
    int[] members = groups.members(group);
    for (int i = 0; i < members.length; i += 1 + members.length / MOST_MEMBERS_ASKED) {
      if (query.allows(members[i])) {
        return true;
      }
    }
    return false;
  }

  private int[] allowedMembers(Query query, int[] bestGroups, int count) {
    int[] found = new int[count];
    int size = 0;
    for (int group : bestGroups) {
      int[] members = groups.members(group);
      for (int i = 0; i < members.length && size < count; i++) {
        if (query.allows(members[i])) {
          found[size++] = members[i];
        }
      }
    }
    return Arrays.copyOf(found, size);
  }
}
