package io.medley.solvers.personal.feedback;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.Reaction;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/**
 * The order in which a user met their items, as far as it is known.
 *
 * <p>Items that share a time are a <em>basket</em>: a set, whose members are equally old. They
 * stand in an order that is drawn afresh for each basket, so that nothing learns the order of a
 * file's rows. A date is no moment, so items that share only that go by their arrival. But if they
 * arrived in the order of their ids, the log was sorted and their true order is lost.
 *
 * @param items oldest first
 * @param tiesAreOrdered whether the order of items that share a date means something
 */
@Internal
public record Chronology(List<ItemHistory> items, boolean tiesAreOrdered) {
  /** Ids that are numbers go by their value. */
  public static final Comparator<String> NUMERIC_ORDER =
      Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

  /** If more than this share of a log is in the order of its ids, it has been sorted by them. */
  public static final double SORTED_SHARE = 0.9;

  private static final long DAY = Duration.ofDays(1).toMillis();

  /** Takes items in the order of {@code History#items}, and keeps those that the user has met. */
  public static Chronology of(List<ItemHistory> kept, Weigher weigher) {
    List<ItemHistory> met = new ArrayList<>(kept.size());
    for (ItemHistory item : kept) {
      if (weigher.hasMet(item)) {
        met.add(item);
      }
    }
    List<List<ItemHistory>> ties = ties(met);
    List<List<ItemHistory>> days = ties.stream().filter(tie -> isDate(tie.get(0).time())).toList();
    boolean ordered = !isSorted(days, NUMERIC_ORDER) && !isSorted(days, Comparator.naturalOrder());
    for (List<ItemHistory> tie : ties) {
      if (!ordered || !isDate(tie.get(0).time())) {
        shuffle(tie);
      }
    }
    return new Chronology(met, ordered);
  }

  /** Whether an item was met before the one that follows it, given their times. */
  public static boolean precedes(long time, long nextTime, boolean tiesAreOrdered) {
    return time != nextTime || (tiesAreOrdered && isDate(time));
  }

  /** A date is read as midnight in UTC. */
  private static boolean isDate(long time) {
    return time != Reaction.UNKNOWN_TIME && time % DAY == 0;
  }

  /** Views of the runs of two or more items that share a time. */
  private static List<List<ItemHistory>> ties(List<ItemHistory> items) {
    List<List<ItemHistory>> ties = new ArrayList<>();
    int start = 0;
    while (start < items.size()) {
      long time = items.get(start).time();
      int end = start + 1;
      while (end < items.size() && items.get(end).time() == time) {
        end++;
      }
      if (end - start > 1) {
        ties.add(items.subList(start, end));
      }
      start = end;
    }
    return ties;
  }

  /** Upwards or downwards: to distrust only one direction would favour the other. */
  private static boolean isSorted(List<List<ItemHistory>> ties, Comparator<String> order) {
    int steps = 0;
    int upwards = 0;
    for (List<ItemHistory> tie : ties) {
      for (int i = 1; i < tie.size(); i++) {
        steps++;
        upwards += order.compare(tie.get(i - 1).item(), tie.get(i).item()) < 0 ? 1 : 0;
      }
    }
    return Math.max(upwards, steps - upwards) > SORTED_SHARE * steps;
  }

  private static void shuffle(List<ItemHistory> tie) {
    tie.sort(Comparator.comparing(ItemHistory::item));
    long seed = tie.get(0).time();
    for (ItemHistory item : tie) {
      seed = (seed + item.item().hashCode()) * 0x9e3779b97f4a7c15L;
    }
    Collections.shuffle(tie, new Random(seed));
  }
}
