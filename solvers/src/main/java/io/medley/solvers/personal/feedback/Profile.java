package io.medley.solvers.personal.feedback;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import java.util.ArrayList;
import java.util.List;

/**
 * A user's history as retrievers see it: weighed by the catalogue's rules, at one moment.
 *
 * @param items the items that the user has met, newest first
 * @param now the moment, in milliseconds since 1970
 */
@Internal
public record Profile(List<Met> items, long now) {

  /**
   * An item that the user has met.
   *
   * @param weight positive draws similar items in, and negative pushes them away
   * @param age how many items the user has met since
   * @param returnsAt from when it may be offered again; see {@link Weigher#returnsAt}
   */
  public record Met(String id, double weight, int age, long returnsAt) {}

  /** Weighs a history. */
  public static Profile of(History history, FeedbackRules rules, long now) {
    Weigher weigher = Weigher.of(rules, history);
    Chronology chronology = Chronology.of(history.items(), weigher);
    List<ItemHistory> oldestFirst = chronology.items();
    List<Met> items = new ArrayList<>(oldestFirst.size());
    int age = 0;
    for (int i = oldestFirst.size() - 1; i >= 0; i--) {
      ItemHistory item = oldestFirst.get(i);
      items.add(new Met(item.item(), weigher.weight(item), age, weigher.returnsAt(item)));
      if (i > 0
          && Chronology.precedes(
              oldestFirst.get(i - 1).time(), item.time(), chronology.tiesAreOrdered())) {
        age = items.size();
      }
    }
    return new Profile(items, now);
  }

  /** Whether the item must stay out of the user's sets for now. */
  public boolean blocks(String id) {
    return items.stream().anyMatch(met -> met.returnsAt() > now && met.id().equals(id));
  }

  /** When the next blocked item may be offered again, or {@link Weigher#NEVER}. */
  public long nextReturn() {
    long next = Weigher.NEVER;
    for (Met met : items) {
      next = met.returnsAt() > now ? Math.min(next, met.returnsAt()) : next;
    }
    return next;
  }
}
