package io.medley.solvers.personal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One user's standing reaction to each of the items that they met last. It never changes. */
public final class History {
  /** The most items in a history, unless another limit is given. */
  public static final int DEFAULT_LIMIT = 5_000;

  /** The history of an unknown user. */
  public static final History EMPTY = new History(List.of());

  private static final Comparator<Reaction> OLDEST_FIRST =
      Comparator.comparingLong(Reaction::time)
          .thenComparingInt(reaction -> reaction.item().length())
          .thenComparing(Reaction::item);

  /**
   * What one more reaction does to a history.
   *
   * @param history the history afterwards
   * @param forgotten the oldest reactions, which the limit pushed out
   */
  public record Step(History history, List<Reaction> forgotten) {}

  private final List<Reaction> reactions;

  private History(List<Reaction> reactions) {
    this.reactions = Collections.unmodifiableList(reactions);
  }

  /** The history that these reactions leave, in this order of arrival. */
  public static History of(Collection<Reaction> arrivals, int limit) {
    Map<String, Reaction> standing = new HashMap<>();
    for (Reaction arrival : arrivals) {
      standing.merge(arrival.item(), arrival, (old, next) -> next.replaces(old) ? next : old);
    }
    List<Reaction> sorted = new ArrayList<>(standing.values());
    sorted.sort(OLDEST_FIRST);
    sorted.subList(0, Math.max(0, sorted.size() - limit)).clear();
    return new History(sorted);
  }

  /** Takes in a reaction; null if that changes nothing, as with a repeat. */
  public @Nullable Step with(Reaction reaction, int limit) {
    int earlier = indexOf(reaction.item());
    if (earlier >= 0 && !reaction.replaces(reactions.get(earlier))) {
      return null;
    }
    List<Reaction> next = new ArrayList<>(reactions.size() + 1);
    next.addAll(reactions);
    if (earlier >= 0) {
      next.remove(earlier);
    }
    int place = -1 - Collections.binarySearch(next, reaction, OLDEST_FIRST);
    next.add(place, reaction);
    List<Reaction> oldest = next.subList(0, Math.max(0, next.size() - limit));
    if (earlier < 0 && place < oldest.size()) {
      return null;
    }
    List<Reaction> forgotten = List.copyOf(oldest);
    oldest.clear();
    return new Step(new History(next), forgotten);
  }

  /** The reactions, oldest first, one an item. */
  public List<Reaction> reactions() {
    return reactions;
  }

  /** Whether the user has met this item. */
  public boolean holds(String item) {
    return indexOf(item) >= 0;
  }

  /** Whether the user has met nothing. */
  public boolean isEmpty() {
    return reactions.isEmpty();
  }

  private int indexOf(String item) {
    int index = reactions.size() - 1;
    while (index >= 0 && !reactions.get(index).item().equals(item)) {
      index--;
    }
    return index;
  }
}
