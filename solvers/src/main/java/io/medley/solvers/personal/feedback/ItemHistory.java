package io.medley.solvers.personal.feedback;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.RatingScale;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.Reaction.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What one user has done with one item, in bounded space and with no weights applied. It keeps the
 * latest opinion, the latest {@value #MOST_REPEATS} events of each name, and each retraction, so
 * that a reaction delivered again is recognised. Older events live on in the oldest one's amount.
 *
 * @param reactions at least one, oldest first; those at one time are in order of arrival
 * @param foldedIds by name, the ids of those older events
 * @param turn orders the user's items that share a {@link #time}: a later arrival has a higher one
 */
@Internal
public record ItemHistory(List<Reaction> reactions, Map<String, Set<Long>> foldedIds, int turn) {
  public static final int MOST_REPEATS = 32;
  static final long[] NO_TIMES = {};

  private static final int MOST_NAMES = 32;
  private static final double ROUNDING = 1e-9;

  /** Further events with ids add nothing, since a second delivery could not be recognised. */
  static final int MOST_FOLDED_IDS = 1_000;

  /** Copies the reactions and the map. */
  public ItemHistory {
    reactions = List.copyOf(reactions);
    foldedIds = Map.copyOf(foldedIds);
  }

  /** The history that a first reaction starts. */
  public static ItemHistory of(Reaction first) {
    return new ItemHistory(List.of(first), Map.of(), 0);
  }

  /** The item's id. */
  public String item() {
    return reactions.get(0).item();
  }

  /** Whether it is one view, like, dislike or rating, and nothing more. */
  public boolean isPlain() {
    return reactions.size() == 1 && reactions.get(0).isPlain();
  }

  /** The newest reaction by which the user met the item; null if it is as good as unseen. */
  public @Nullable Reaction latest() {
    for (int i = reactions.size() - 1; i >= 0; i--) {
      if (reactions.get(i).meetsItem()) {
        return reactions.get(i);
      }
    }
    return null;
  }

  /** When the user last met the item, or else when that was taken back or the item was shown. */
  public long time() {
    return Objects.requireNonNullElse(latest(), reactions.get(reactions.size() - 1)).time();
  }

  /** The different times before {@link #time} at which the user met the item, oldest first. */
  public long[] earlierTimes() {
    if (reactions.size() == 1) {
      return NO_TIMES;
    }
    long last = time();
    return reactions.stream()
        .filter(one -> one.meetsItem() && one.time() < last)
        .mapToLong(Reaction::time)
        .distinct()
        .toArray();
  }

  /** The history as it was at one of its {@link #earlierTimes}. */
  public ItemHistory at(long earlier) {
    return new ItemHistory(
        reactions.stream().filter(one -> one.time() <= earlier).toList(), Map.of(), turn);
  }

  /** Whether the user has done nothing with the item but be shown it. */
  public boolean isOnlyShown() {
    return latest() == null && reactions.stream().anyMatch(Reaction::isImpression);
  }

  /** How many reactions it remembers, whole or by their ids. */
  public int size() {
    int size = reactions.size();
    for (Set<Long> ids : foldedIds.values()) {
      size += ids.size();
    }
    return size;
  }

  public ItemHistory withTurn(int next) {
    return next == turn ? this : new ItemHistory(reactions, foldedIds, next);
  }

  /**
   * Takes in a reaction, and returns this very object if that changes nothing.
   *
   * @param timed whether an opinion that is given again counts as meeting the item, as a view does
   */
  public ItemHistory with(Reaction next, boolean timed) {
    List<Reaction> kept = datedBefore(next);
    Reaction first = kept.get(0);
    if (isPlain() && next.isPlain() && !timed && !needsBoth(first, next)) {
      return replaces(next, first) ? of(next).withTurn(turn) : this;
    }
    if (kept.stream().anyMatch(old -> old.takesBack(next)) || hasNoRoomFor(next)) {
      return this;
    }
    Map<String, Set<Long>> folded = new HashMap<>(foldedIds);
    if (next.takesBackOne()) {
      takeBackOne(kept, next, folded);
    } else if (next.retracts()) {
      kept.stream()
          .filter(old -> next.takesBack(old) && !old.retracts())
          .map(Reaction::name)
          .forEach(folded::remove);
      kept.removeIf(next::takesBack);
    } else if (!(next.isPlain() ? makeWayForPlain(kept, next) : isNewEvent(next))) {
      return this;
    }
    kept.add(next);
    kept.sort(Comparator.comparingLong(Reaction::time));
    foldOldest(kept, next, folded);
    return new ItemHistory(kept, folded, turn);
  }

  /**
   * A copy of the reactions. Of a {@linkplain Reaction#redated redated} one, all that is known is
   * that it came before the next. A retraction keeps its time, to hold against redeliveries.
   */
  private List<Reaction> datedBefore(Reaction next) {
    List<Reaction> dated = new ArrayList<>(reactions.size() + 1);
    for (Reaction old : reactions) {
      boolean yields = old.redated() && (!old.retracts() || next.redated()) && !next.isImpression();
      long latest = old.retracts() ? next.time() - 1 : next.time();
      dated.add(yields && old.time() > latest ? old.at(latest) : old);
    }
    return dated;
  }

  /** The later one wins, but an opinion never yields to a view or to a repeat of itself. */
  private static boolean replaces(Reaction next, Reaction old) {
    if (next.kind() == Kind.VIEW) {
      return old.kind() == Kind.VIEW && next.time() > old.time();
    }
    return old.kind() == Kind.VIEW
        || (next.time() >= old.time()
            && (next.kind() != old.kind() || next.value() != old.value()));
  }

  /** Whether each of two plain reactions says something that the other does not. */
  private static boolean needsBoth(Reaction one, Reaction other) {
    return mayBeUnrated(one, other) || isViewAfter(one, other) || isViewAfter(other, one);
  }

  private static boolean isViewAfter(Reaction view, Reaction opinion) {
    return view.kind() == Kind.VIEW && opinion.kind() != Kind.VIEW && view.time() > opinion.time();
  }

  /** Only the scale says whether a rating such as 0 is an opinion, so one is kept beside one. */
  private static boolean mayBeUnrated(Reaction one, Reaction other) {
    return one.kind() != Kind.VIEW
        && other.kind() != Kind.VIEW
        && mayBeUnrated(one) != mayBeUnrated(other);
  }

  private static boolean mayBeUnrated(Reaction reaction) {
    return reaction.kind() == Kind.RATING
        && (reaction.value() <= 0 || RatingScale.isPlaceholder(reaction.value()));
  }

  /** Keeps the latest view, the latest rating that may be none, and the latest other opinion. */
  private static boolean makeWayForPlain(List<Reaction> kept, Reaction next) {
    for (Reaction old : kept) {
      if (old.isPlain()
          && (old.kind() == Kind.VIEW) == (next.kind() == Kind.VIEW)
          && mayBeUnrated(old) == mayBeUnrated(next)) {
        return next.time() >= old.time() && !next.equals(old) && kept.remove(old);
      }
    }
    return true;
  }

  private boolean isNewEvent(Reaction next) {
    List<Reaction> earlier = repeatsOf(reactions, next);
    // Anything older than a full list may be in its oldest amount already, unless it was taken out.
    if (earlier.size() == MOST_REPEATS
        && isFolded(next, earlier.get(0))
        && reactions.stream()
            .noneMatch(old -> old.takesBackOne() && old.eventId() == next.eventId())) {
      return false;
    }
    return earlier.stream().noneMatch(old -> old.identity() == next.identity())
        && !foldedIds.getOrDefault(next.name(), Set.of()).contains(next.identity());
  }

  private static boolean isFolded(Reaction next, Reaction oldest) {
    return next.time() < oldest.time() || (next.time() == oldest.time() && next.eventId() == 0);
  }

  private boolean hasNoRoomFor(Reaction next) {
    return next.event() != null
        && reactions.size() >= MOST_NAMES
        && reactions.stream().noneMatch(old -> old.name().equals(next.name()))
        && reactions.stream().map(Reaction::name).distinct().count() >= MOST_NAMES;
  }

  private static void foldOldest(
      List<Reaction> kept, Reaction next, Map<String, Set<Long>> foldedIds) {
    List<Reaction> repeats = kept.size() > MOST_REPEATS ? repeatsOf(kept, next) : List.of();
    if (repeats.size() <= MOST_REPEATS) {
      return;
    }
    Reaction oldest = repeats.get(0);
    Reaction heir = repeats.get(1);
    if (oldest.eventId() != 0) {
      Set<Long> ids = new HashSet<>(foldedIds.getOrDefault(next.name(), Set.of()));
      if (ids.size() == MOST_FOLDED_IDS) {
        kept.remove(heir);
        return;
      }
      ids.add(oldest.eventId());
      foldedIds.put(next.name(), ids);
    }
    double sum = oldest.value() + heir.value();
    double amount = Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, sum));
    kept.set(kept.indexOf(heir), holding(heir, amount, heir.eventId()));
    kept.remove(oldest);
  }

  /** Takes an event out. Folding has moved amounts between events, so their sum is what falls. */
  private static void takeBackOne(
      List<Reaction> kept, Reaction retraction, Map<String, Set<Long>> foldedIds) {
    NavigableSet<Long> ids = new TreeSet<>(foldedIds.getOrDefault(retraction.name(), Set.of()));
    double rounding = ROUNDING * retraction.value();
    double owed = ids.remove(retraction.eventId()) ? retraction.value() : 0;
    for (Reaction event : repeatsOf(kept, retraction)) {
      if (event.eventId() == retraction.eventId()) {
        owed = retraction.value() - event.value();
        if (owed < -rounding) {
          // It held others too, and goes on under the id of one of them.
          long id = Objects.requireNonNullElse(ids.pollFirst(), 0L);
          kept.add(kept.indexOf(event), holding(event, -owed, id));
        }
        kept.remove(event);
      }
    }
    for (Reaction event : repeatsOf(kept, retraction)) {
      if (owed > rounding && event.value() > 0) {
        if (event.value() > owed + rounding) {
          kept.add(kept.indexOf(event), holding(event, event.value() - owed, event.eventId()));
        } else if (event.eventId() != 0) {
          ids.add(event.eventId());
        }
        kept.remove(event);
        owed -= event.value();
      }
    }
    foldedIds.compute(retraction.name(), (name, old) -> ids.isEmpty() ? null : ids);
    kept.removeIf(retraction::takesBack);
    List<Reaction> earlier = kept.stream().filter(Reaction::takesBackOne).toList();
    if (earlier.size() >= MOST_REPEATS) {
      kept.remove(earlier.get(0));
    }
  }

  private static Reaction holding(Reaction event, double amount, long id) {
    return new Reaction(event.item(), event.kind(), amount, event.time(), event.event(), id, false);
  }

  private static List<Reaction> repeatsOf(List<Reaction> all, Reaction event) {
    return all.stream()
        .filter(one -> !one.retracts() && Objects.equals(one.event(), event.event()))
        .toList();
  }
}
