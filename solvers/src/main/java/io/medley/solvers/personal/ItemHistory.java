package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.Reaction.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What one user has done with one item, in bounded space and with no weights applied. It keeps the
 * latest opinion, the latest {@value #MOST_REPEATS} events of each name, and each retraction, so
 * that a reaction delivered again is recognised. Older events live on in the oldest one's amount.
 *
 * @param reactions at least one, oldest first; those at one time are in order of arrival
 */
@Internal
public record ItemHistory(List<Reaction> reactions) {
  static final int MOST_REPEATS = 32;
  private static final int MOST_NAMES = 32;

  /** Copies the reactions. */
  public ItemHistory {
    reactions = List.copyOf(reactions);
  }

  /** The history that a first reaction starts. */
  public static ItemHistory of(Reaction first) {
    return new ItemHistory(List.of(first));
  }

  /** The item's id. */
  public String item() {
    return reactions.get(0).item();
  }

  /** Whether it is one view, like, dislike or rating, and nothing more. */
  public boolean isPlain() {
    return reactions.size() == 1 && reactions.get(0).isPlain();
  }

  /** The newest reaction that has not been taken back; null if the item is as good as unseen. */
  public @Nullable Reaction latest() {
    for (int i = reactions.size() - 1; i >= 0; i--) {
      if (!reactions.get(i).retracts()) {
        return reactions.get(i);
      }
    }
    return null;
  }

  /** When the user last met the item, or else when that was taken back. */
  public long time() {
    return Objects.requireNonNullElse(latest(), reactions.get(0)).time();
  }

  /**
   * Takes in a reaction, and returns this very object if that changes nothing.
   *
   * @param timed whether it matters when the item was last met, so that a plain repeat is news
   */
  ItemHistory with(Reaction next, boolean timed) {
    Reaction first = reactions.get(0);
    if (isPlain() && next.isPlain() && !timed && !mayBeUnrated(first, next)) {
      return replaces(next, first) ? of(next) : this;
    }
    if (reactions.stream().anyMatch(old -> old.takesBack(next)) || hasNoRoomFor(next)) {
      return this;
    }
    List<Reaction> kept = new ArrayList<>(reactions);
    boolean news = true;
    if (next.retracts()) {
      kept.removeIf(next::takesBack);
    } else {
      news = next.isPlain() ? makeWayForPlain(kept, next) : isNewEvent(next);
    }
    if (!news) {
      return this;
    }
    int place = kept.size();
    while (place > 0 && kept.get(place - 1).time() > next.time()) {
      place--;
    }
    kept.add(place, next);
    foldOldest(kept, next);
    return new ItemHistory(kept);
  }

  /** A repeat changes nothing, a view never undoes an opinion, and otherwise the later one wins. */
  private static boolean replaces(Reaction next, Reaction old) {
    if (next.kind() == Kind.VIEW || (next.kind() == old.kind() && next.value() == old.value())) {
      return false;
    }
    return old.kind() == Kind.VIEW || next.time() >= old.time();
  }

  /** Only the scale says whether a rating of 0 is an opinion, so one is kept beside an opinion. */
  private static boolean mayBeUnrated(Reaction one, Reaction other) {
    return one.kind() != Kind.VIEW && other.kind() != Kind.VIEW && isZero(one) != isZero(other);
  }

  /** Keeps the latest view, the latest rating of 0 and the latest other opinion. */
  private static boolean makeWayForPlain(List<Reaction> kept, Reaction next) {
    for (Reaction old : kept) {
      if (old.isPlain()
          && (old.kind() == Kind.VIEW) == (next.kind() == Kind.VIEW)
          && isZero(old) == isZero(next)) {
        return next.time() >= old.time() && !next.equals(old) && kept.remove(old);
      }
    }
    return true;
  }

  private boolean isNewEvent(Reaction next) {
    List<Reaction> earlier = repeatsOf(reactions, next);
    // Anything older than a full list may be in its oldest amount already.
    if (earlier.size() == MOST_REPEATS && isFolded(next, earlier.get(0))) {
      return false;
    }
    return earlier.stream().noneMatch(old -> isSameEvent(old, next));
  }

  private static boolean isFolded(Reaction next, Reaction oldest) {
    return next.time() < oldest.time() || (next.time() == oldest.time() && next.eventId() == 0);
  }

  private static boolean isSameEvent(Reaction old, Reaction next) {
    return old.eventId() == next.eventId()
        && (next.eventId() != 0 || (old.time() == next.time() && old.value() == next.value()));
  }

  private boolean hasNoRoomFor(Reaction next) {
    return next.event() != null
        && reactions.size() >= MOST_NAMES
        && reactions.stream().noneMatch(old -> old.name().equals(next.name()))
        && reactions.stream().map(Reaction::name).distinct().count() >= MOST_NAMES;
  }

  private static void foldOldest(List<Reaction> kept, Reaction next) {
    List<Reaction> repeats = kept.size() > MOST_REPEATS ? repeatsOf(kept, next) : List.of();
    if (repeats.size() > MOST_REPEATS) {
      Reaction heir = repeats.get(1);
      double sum = repeats.get(0).value() + heir.value();
      double amount = Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, sum));
      kept.set(
          kept.indexOf(heir),
          new Reaction(
              heir.item(), heir.kind(), amount, heir.time(), heir.event(), heir.eventId(), false));
      kept.remove(repeats.get(0));
    }
  }

  private static List<Reaction> repeatsOf(List<Reaction> all, Reaction event) {
    return all.stream()
        .filter(one -> !one.retracts() && Objects.equals(one.event(), event.event()))
        .toList();
  }

  private static boolean isZero(Reaction reaction) {
    return reaction.kind() == Kind.RATING && reaction.value() == 0;
  }
}
