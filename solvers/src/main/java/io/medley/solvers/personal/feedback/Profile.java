package io.medley.solvers.personal.feedback;

import io.medley.solvers.Internal;
import io.medley.solvers.outcome.Exposure;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Reaction;
import java.util.ArrayList;
import java.util.List;

/**
 * A user's history as retrievers see it: weighed by the catalogue's rules, at one moment.
 *
 * @param items the items that the user has met, newest first
 * @param now the moment, in milliseconds since 1970
 */
@Internal
public record Profile(List<Met> items, long now, Exposure exposure) {
  /** That of a user who has been shown nothing. */
  public Profile(List<Met> items, long now) {
    this(items, now, Exposure.NONE);
  }

  /**
   * An item that the user has met.
   *
   * @param weight positive draws similar items in, and negative pushes them away
   * @param age how many items the user has met since
   * @param returnsAt from when it may be offered again; see {@link Weigher#returnsAt}
   * @param time when the user last met it
   * @param earlier the other times at which they met it, oldest first
   */
  public record Met(String id, double weight, int age, long returnsAt, long time, long[] earlier) {
    /** An item that was met once, at an unknown time. */
    public Met(String id, double weight, int age, long returnsAt) {
      this(id, weight, age, returnsAt, Reaction.UNKNOWN_TIME, ItemHistory.NO_TIMES);
    }
  }

  /** Weighs a history. */
  public static Profile of(History history, FeedbackRules rules, long now) {
    Weigher weigher = Weigher.of(rules, history);
    Chronology chronology = Chronology.of(history.items(), weigher);
    List<ItemHistory> oldestFirst = chronology.items();
    List<Met> items = new ArrayList<>(oldestFirst.size());
    int age = 0;
    for (int i = oldestFirst.size() - 1; i >= 0; i--) {
      ItemHistory item = oldestFirst.get(i);
      items.add(
          new Met(
              item.item(),
              weigher.weight(item),
              age,
              weigher.returnsAt(item),
              item.time(),
              item.earlierTimes()));
      if (i > 0
          && Chronology.precedes(
              oldestFirst.get(i - 1).time(), item.time(), chronology.tiesAreOrdered())) {
        age = items.size();
      }
    }
    return new Profile(items, now, history.exposure());
  }

  /** The same for a history that has been weighed already: one of a log's rows. */
  public static Profile of(Log.Row row, Log log, long now) {
    List<Met> items = new ArrayList<>(row.length());
    int age = 0;
    for (int i = row.length() - 1; i >= 0; i--) {
      float weight = row.weights()[i];
      long time = row.times()[i];
      long returnsAt = Weigher.returnsAt(log.rules(), weight, time);
      items.add(
          new Met(
              log.ids().get(row.items()[i]),
              weight,
              age,
              returnsAt,
              time,
              row.earlier()[i].times()));
      if (row.startsBasket(i)) {
        age = items.size();
      }
    }
    return new Profile(items, now);
  }

  /** When the user last met an item; the unknown time if they have met none. */
  public long lastActive() {
    return items.isEmpty() ? Reaction.UNKNOWN_TIME : items.get(0).time();
  }

  /** Whether the item must stay out of the user's sets for now. */
  public boolean blocks(String id) {
    return items.stream().anyMatch(met -> met.returnsAt() > now && met.id().equals(id));
  }

  /** When the next blocked or passed-over item may be offered again, or {@link Weigher#NEVER}. */
  public long nextReturn() {
    long next = exposure.recoversAt(now);
    for (Met met : items) {
      next = met.returnsAt() > now ? Math.min(next, met.returnsAt()) : next;
    }
    return next;
  }
}
