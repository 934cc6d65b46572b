package io.medley.solvers.personal.pairs;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.Interactions;
import java.util.List;

/**
 * One user's part of one item's pair counts: the stretch of the user's {@linkplain
 * Sequences#sequence sequence} around that item. An item's counts are the sum of its windows.
 *
 * @param items the item, and up to {@value Sequences#WINDOW} others on each side, oldest first
 * @param centre the item's place among them
 */
@Internal
public record PairWindow(List<String> items, int centre) {
  /**
   * The most windows in one item's counts. They are those of the users with the smallest
   * {@linkplain Interactions#pseudonym pseudonyms}: a fair sample, which does not depend on the
   * order of events.
   */
  public static final int MOST_USERS = 2_000;

  /** The window of the item at this place. It is a view of the sequence. */
  public static PairWindow around(List<String> sequence, int place) {
    int from = Math.max(0, place - Sequences.WINDOW);
    int to = Math.min(sequence.size(), place + Sequences.WINDOW + 1);
    return new PairWindow(sequence.subList(from, to), place - from);
  }

  /** The item whose counts this is a part of. */
  public String item() {
    return items.get(centre);
  }

  /** The item and those right next to it, which count for most. */
  public List<String> core() {
    return items.subList(Math.max(0, centre - 1), Math.min(items.size(), centre + 2));
  }
}
