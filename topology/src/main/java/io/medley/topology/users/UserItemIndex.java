package io.medley.topology.users;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A few items for each user, and the way back from an item to its users. */
final class UserItemIndex {
  private final Map<String, List<String>> itemsOf = new HashMap<>();
  private final Map<String, Set<String>> usersOf = new HashMap<>();

  /** Replaces the user's items. */
  void put(String user, List<String> items) {
    List<String> old = items.isEmpty() ? itemsOf.remove(user) : itemsOf.put(user, items);
    for (String item : old == null ? List.<String>of() : old) {
      usersOf.computeIfPresent(
          item, (unused, users) -> users.remove(user) && users.isEmpty() ? null : users);
    }
    items.forEach(item -> usersOf.computeIfAbsent(item, unused -> new HashSet<>()).add(user));
  }

  /** The items last put for the user. */
  List<String> itemsOf(String user) {
    return itemsOf.getOrDefault(user, List.of());
  }

  Set<String> usersOf(String item) {
    return usersOf.getOrDefault(item, Set.of());
  }

  /** Forgets who has this item, and returns them. */
  Set<String> removeItem(String item) {
    Set<String> users = usersOf.remove(item);
    return users == null ? Set.of() : users;
  }

  int users() {
    return itemsOf.size();
  }
}
