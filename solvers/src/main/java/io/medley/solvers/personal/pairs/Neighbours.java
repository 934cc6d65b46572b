package io.medley.solvers.personal.pairs;

import io.medley.solvers.Internal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * The {@value #MOST} strongest pairs of one item, strongest first. They depend on that item's own
 * counts alone, so items can be spread over partitions. It never changes.
 */
@Internal
public final class Neighbours {
  /** The most neighbours of an item. */
  public static final int MOST = 128;

  /** Those of an item without pairs. */
  public static final Neighbours NONE = of(Map.of());

  private static final int SUMS = 3;

  private final String[] items;
  private final int[] sums;

  /** The pairs come in the order of {@link #strongestFirst}. */
  public Neighbours(List<Map.Entry<String, PairCount>> pairs) {
    items = new String[pairs.size()];
    sums = new int[SUMS * items.length];
    for (int place = 0; place < items.length; place++) {
      items[place] = pairs.get(place).getKey();
      PairCount count = pairs.get(place).getValue();
      sums[SUMS * place] = Math.toIntExact(count.after());
      sums[SUMS * place + 1] = Math.toIntExact(count.before());
      sums[SUMS * place + 2] = Math.toIntExact(count.users());
    }
  }

  /** The strongest of one item's counts, by the other item's id. Zero counts are left out. */
  public static Neighbours of(Map<String, PairCount> counts) {
    List<Map.Entry<String, PairCount>> pairs = new ArrayList<>(counts.entrySet());
    pairs.removeIf(pair -> pair.getValue().users() <= 0);
    if (pairs.size() > MOST) {
      // Sorting numbers is far quicker than sorting pairs, and most pairs are too weak to stay.
      long[] strengths = pairs.stream().mapToLong(pair -> pair.getValue().strength()).toArray();
      Arrays.sort(strengths);
      pairs.removeIf(pair -> pair.getValue().strength() < strengths[strengths.length - MOST]);
    }
    pairs.sort(strongestFirst());
    return new Neighbours(pairs.subList(0, Math.min(MOST, pairs.size())));
  }

  /** By {@link PairCount#strength}, and among equals by id. */
  public static Comparator<Map.Entry<String, PairCount>> strongestFirst() {
    return (one, other) -> {
      int order = Long.compare(other.getValue().strength(), one.getValue().strength());
      return order != 0 ? order : one.getKey().compareTo(other.getKey());
    };
  }

  /** The number of neighbours. */
  public int size() {
    return items.length;
  }

  /** The id of the neighbour in this place. */
  public String item(int place) {
    return items[place];
  }

  /** The count of the neighbour in this place. */
  public PairCount count(int place) {
    return new PairCount(sums[SUMS * place], sums[SUMS * place + 1], sums[SUMS * place + 2]);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Neighbours that
        && Arrays.equals(items, that.items)
        && Arrays.equals(sums, that.sums);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(items) + Arrays.hashCode(sums);
  }

  @Override
  public String toString() {
    return Arrays.toString(items) + " " + Arrays.toString(sums);
  }
}
