package io.medley.topology.users;

import io.medley.solvers.personal.Interactions;
import io.medley.topology.plan.MessageFormat;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.store.PrefixedStore;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Which users' sets of one feed show an item. The store has an entry for each item and user; the
 * items of the {@link ActiveUsers} are in memory too, so that those can be served first.
 *
 * <p>While an active user's feedback brings set after set, their entries are left behind, and are
 * rewritten once for all those sets. Meanwhile a note in the store says what they list.
 */
final class SetIndex {
  private static final int HASH_DIGITS = 16;
  private static final long MOST_MILLIS_BEHIND = 30_000;

  private record Behind(List<String> listed, long until) {}

  private final PrefixedStore store;
  private final PrefixedStore notes;
  private final UserItemIndex ofActiveUsers = new UserItemIndex();
  private final Map<String, Behind> behind = new LinkedHashMap<>();

  /** Catches up with the entries that were behind; the function gives a user's present items. */
  SetIndex(PrefixedStore store, Function<String, List<String>> present) {
    this.store = store;
    notes = store.in("behind");
    for (String user : notes.keys()) {
      List<String> listed =
          List.of(MessageFormat.read(Objects.requireNonNull(notes.get(user)), String[].class));
      rewrite(user, listed, listed::contains, present.apply(user));
      notes.put(user, null);
    }
  }

  /**
   * Replaces the user's items.
   *
   * @param before gives all that may be listed for the user now
   */
  void put(String user, Supplier<List<String>> before, List<String> items, boolean active) {
    List<String> known = takeListed(user);
    if (known.isEmpty()) {
      rewrite(user, before.get(), item -> usersOf(item).get(user) != null, items);
    } else {
      rewrite(user, known, known::contains, items);
    }
    ofActiveUsers.put(user, active ? items : List.of());
  }

  /** The same for an active user who is likely to get another set soon. */
  void putLazily(String user, Supplier<List<String>> before, List<String> items, long now) {
    List<String> known = ofActiveUsers.itemsOf(user);
    if (known.isEmpty() || items.isEmpty()) {
      put(user, before, items, true);
    } else if (!known.equals(items)) {
      if (behind.putIfAbsent(user, new Behind(known, now + MOST_MILLIS_BEHIND)) == null) {
        notes.put(user, MessageFormat.write(known));
      }
      ofActiveUsers.put(user, items);
    }
  }

  /** Rewrites the entries that have been behind for long, and returns when to be called again. */
  long advance(long now) {
    while (!behind.isEmpty()) {
      Map.Entry<String, Behind> first = behind.entrySet().iterator().next();
      if (first.getValue().until() > now) {
        return first.getValue().until();
      }
      catchUp(first.getKey());
    }
    return Alarm.NEVER;
  }

  /** From now on, the user is in the store alone. */
  void wentIdle(String user) {
    catchUp(user);
    ofActiveUsers.put(user, List.of());
  }

  Set<String> activeUsersOf(String item) {
    return ofActiveUsers.usersOf(item);
  }

  /**
   * Its keys are the users, of whom only the idle ones are sure to be right. An id may hold a
   * slash, so its hash stands for it.
   */
  PrefixedStore usersOf(String item) {
    return store.in(Interactions.pseudonym(item).substring(0, HASH_DIGITS));
  }

  private void catchUp(String user) {
    List<String> listed = takeListed(user);
    rewrite(user, listed, listed::contains, ofActiveUsers.itemsOf(user));
  }

  /** What the store lists for an active user, whose entries the caller is about to rewrite. */
  private List<String> takeListed(String user) {
    Behind late = behind.remove(user);
    if (late == null) {
      return ofActiveUsers.itemsOf(user);
    }
    notes.put(user, null);
    return late.listed();
  }

  private void rewrite(
      String user, List<String> before, Predicate<String> listed, List<String> items) {
    for (String item : before) {
      if (!items.contains(item) && listed.test(item)) {
        usersOf(item).mark(user, false);
      }
    }
    items.stream().filter(listed.negate()).forEach(item -> usersOf(item).mark(user, true));
  }
}
