package io.medley.topology.users;

import io.medley.solvers.personal.Interactions;
import io.medley.topology.store.PrefixedStore;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Which users' sets of one feed show an item. The store has an entry for each item and user; the
 * items of the {@link ActiveUsers} are in memory too, so that those can be served first.
 */
final class SetIndex {
  private static final int HASH_DIGITS = 16;

  private final PrefixedStore store;
  private final UserItemIndex ofActiveUsers = new UserItemIndex();

  SetIndex(PrefixedStore store) {
    this.store = store;
  }

  /**
   * Replaces the user's items.
   *
   * @param before gives all that may be listed for the user now
   */
  void put(String user, Supplier<List<String>> before, List<String> items, boolean active) {
    List<String> known = ofActiveUsers.itemsOf(user);
    Predicate<String> listed =
        known.isEmpty() ? item -> usersOf(item).get(user) != null : known::contains;
    for (String item : known.isEmpty() ? before.get() : known) {
      if (!items.contains(item) && listed.test(item)) {
        usersOf(item).mark(user, false);
      }
    }
    items.stream().filter(listed.negate()).forEach(item -> usersOf(item).mark(user, true));
    ofActiveUsers.put(user, active ? items : List.of());
  }

  /** From now on, the user is in the store alone. */
  void wentIdle(String user) {
    ofActiveUsers.put(user, List.of());
  }

  Set<String> activeUsersOf(String item) {
    return ofActiveUsers.usersOf(item);
  }

  /** Its keys are the users. An id may hold a slash, so its hash stands for it. */
  PrefixedStore usersOf(String item) {
    return store.in(Interactions.pseudonym(item).substring(0, HASH_DIGITS));
  }
}
