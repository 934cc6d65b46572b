package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.outcome.Exposure;
import io.medley.solvers.personal.feedback.Chronology;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.solvers.personal.feedback.Weigher;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What one user has done with each of the items that they met last. It never changes. */
public final class History {
  /** The most items in a history, unless another limit is given. */
  public static final int DEFAULT_LIMIT = 5_000;

  /** The history of an unknown user. */
  public static final History EMPTY = new History(List.of(), 0);

  private static final int LAST_TURN = Integer.MAX_VALUE;

  /** Items that were only shown count as the oldest, so that they never push out the others. */
  private static final Comparator<ItemHistory> BY_TIME =
      Comparator.comparing(ItemHistory::isOnlyShown, Comparator.reverseOrder())
          .thenComparingLong(ItemHistory::time);

  /** Ids decide only among items that were stored without their turns. */
  static final Comparator<ItemHistory> OLDEST_FIRST =
      BY_TIME
          .thenComparingInt(ItemHistory::turn)
          .thenComparing(ItemHistory::item, Chronology.NUMERIC_ORDER);

  /**
   * What one more reaction does to a history.
   *
   * @param history the history afterwards
   * @param forgotten a reaction for each of the oldest items, which the limit pushed out
   */
  public record Step(History history, List<Reaction> forgotten) {}

  private final List<ItemHistory> items;

  private final int reactionCount;

  /**
   * The hash codes of the items' ids. To search a long history by the ids is to wait for memory.
   */
  private final int[] hashes;

  private final Exposure exposure;

  private History(List<ItemHistory> items, int reactionCount) {
    this(
        items,
        items.stream().mapToInt(one -> one.item().hashCode()).toArray(),
        reactionCount,
        Exposure.NONE);
  }

  private History(List<ItemHistory> items, int[] hashes, int reactionCount, Exposure exposure) {
    this.exposure = exposure;
    this.hashes = hashes;
    this.reactionCount = reactionCount;
    this.items = Collections.unmodifiableList(items);
  }

  /** The history that these reactions leave, in this order of arrival, under the default rules. */
  public static History of(Collection<Reaction> arrivals, int limit) {
    return of(arrivals, limit, FeedbackRules.DEFAULT);
  }

  /**
   * The history that these reactions leave, in this order of arrival.
   *
   * @param rules if they let items return, a plain repeat also moves the time its item was last met
   */
  public static History of(Collection<Reaction> arrivals, int limit, FeedbackRules rules) {
    Map<String, ItemHistory> byArrival = new LinkedHashMap<>();
    long now = System.currentTimeMillis();
    for (Reaction arrival : arrivals) {
      ItemHistory old = byArrival.get(arrival.item());
      ItemHistory next = after(old, arrival.arrivedAt(now), rules);
      if (old != null && BY_TIME.compare(old, next) != 0) {
        byArrival.remove(arrival.item());
      }
      byArrival.put(arrival.item(), next);
    }
    List<ItemHistory> sorted = new ArrayList<>(byArrival.values());
    sorted.sort(BY_TIME);
    for (int place = 0; place < sorted.size(); place++) {
      sorted.set(place, inTurn(sorted.get(place), sorted, place));
    }
    return newest(sorted, limit);
  }

  /** The history of the newest of these, which are about different items. */
  @Internal
  public static History ofItems(Collection<ItemHistory> items, int limit) {
    List<ItemHistory> sorted = new ArrayList<>(items);
    sorted.sort(OLDEST_FIRST);
    return newest(sorted, limit);
  }

  private static History newest(List<ItemHistory> sorted, int limit) {
    sorted.subList(0, Math.max(0, sorted.size() - limit)).clear();
    return new History(sorted, count(sorted));
  }

  /** Takes in a reaction under the default rules; null if that changes nothing. */
  public @Nullable Step with(Reaction reaction, int limit) {
    return with(reaction, limit, FeedbackRules.DEFAULT);
  }

  /** Takes in a reaction; null if that changes nothing, as when it is delivered a second time. */
  public @Nullable Step with(Reaction reaction, int limit, FeedbackRules rules) {
    return withDated(reaction.arrivedAt(System.currentTimeMillis()), limit, rules);
  }

  /** The same, for a reaction whose {@linkplain Reaction#arrivedAt arrival} is allowed for. */
  @Internal
  public @Nullable Step withDated(Reaction reaction, int limit, FeedbackRules rules) {
    int earlier = indexOf(reaction.item());
    ItemHistory old = earlier < 0 ? null : items.get(earlier);
    ItemHistory changed = after(old, reaction, rules);
    if (changed.equals(old)) {
      return null;
    }
    List<ItemHistory> next = new ArrayList<>(items.size() + 1);
    next.addAll(items);
    int count = reactionCount + changed.size();
    if (earlier >= 0) {
      count -= next.remove(earlier).size();
    }
    int place = earlier;
    if (old == null || BY_TIME.compare(old, changed) != 0) {
      place = -1 - Collections.binarySearch(next, changed.withTurn(LAST_TURN), OLDEST_FIRST);
      changed = inTurn(changed, next, place);
    }
    next.add(place, changed);
    List<ItemHistory> oldest = next.subList(0, Math.max(0, next.size() - limit));
    if (earlier < 0 && place < oldest.size()) {
      return null;
    }
    List<Reaction> forgotten = oldest.stream().map(gone -> gone.reactions().get(0)).toList();
    count -= count(oldest);
    oldest.clear();
    int[] nextHashes = hashesAfter(earlier, place, reaction.item().hashCode(), forgotten.size());
    return new Step(new History(next, nextHashes, count, exposure), forgotten);
  }

  private static ItemHistory after(@Nullable ItemHistory old, Reaction next, FeedbackRules rules) {
    return old == null ? ItemHistory.of(next) : old.with(next, rules.repeatAfter() != null);
  }

  /** The item with the turn that puts it at this place, behind any others of its time. */
  private static ItemHistory inTurn(ItemHistory item, List<ItemHistory> sorted, int place) {
    boolean tied = place > 0 && BY_TIME.compare(sorted.get(place - 1), item) == 0;
    return item.withTurn(tied ? sorted.get(place - 1).turn() + 1 : 0);
  }

  /** The hashes once an item is taken out (unless that is -1), one is put in, and the oldest go. */
  private int[] hashesAfter(int removed, int place, int hash, int forgotten) {
    int[] next = Arrays.copyOf(hashes, hashes.length + (removed < 0 ? 1 : 0));
    if (removed >= 0) {
      System.arraycopy(next, removed + 1, next, removed, next.length - removed - 1);
    }
    System.arraycopy(next, place, next, place + 1, next.length - place - 1);
    next[place] = hash;
    return forgotten == 0 ? next : Arrays.copyOfRange(next, forgotten, next.length);
  }

  /** The latest reaction to each item that the user has met, oldest first. */
  public List<Reaction> reactions() {
    return items.stream().map(ItemHistory::latest).filter(Objects::nonNull).toList();
  }

  /** The ids of the items that draw similar ones in under these rules, oldest first. */
  public List<String> interests(FeedbackRules rules) {
    Weigher weigher = Weigher.of(rules, this);
    return Chronology.of(items, weigher).items().stream()
        .filter(one -> weigher.weight(one) > 0)
        .map(ItemHistory::item)
        .toList();
  }

  /** All that is kept, oldest first, with the items whose reactions were taken back. */
  @Internal
  public List<ItemHistory> items() {
    return items;
  }

  /** How many reactions are kept, if only by their ids, for those who must bound memory. */
  @Internal
  public int reactionCount() {
    return reactionCount;
  }

  /** All that is kept about one item, or null. */
  @Internal
  public @Nullable ItemHistory item(String id) {
    int index = indexOf(id);
    return index < 0 ? null : items.get(index);
  }

  /** The same history, of a user who has been shown this. */
  @Internal
  public History having(Exposure shown) {
    return new History(items, hashes, reactionCount, shown);
  }

  /** What the user has been shown lately. */
  @Internal
  public Exposure exposure() {
    return exposure;
  }

  /** Whether the user has met this item. */
  public boolean holds(String item) {
    ItemHistory found = item(item);
    return found != null && found.latest() != null;
  }

  /** Whether the user has met nothing. */
  public boolean isEmpty() {
    return items.stream().allMatch(one -> one.latest() == null);
  }

  private static int count(List<ItemHistory> items) {
    return items.stream().mapToInt(ItemHistory::size).sum();
  }

  private int indexOf(String item) {
    int index = items.size() - 1;
    int hash = item.hashCode();
    while (index >= 0 && !(hashes[index] == hash && items.get(index).item().equals(item))) {
      index--;
    }
    return index;
  }
}
