package io.medley.topology.users;

import io.medley.solvers.personal.History;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.topology.schedule.Alarm;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Finds the active users whom others' feedback affects most: those with a newest item whose
 * neighbours have changed. They get a new set at a bounded pace, and everybody else with the next
 * sweep.
 */
final class NeighbourWatch {
  private static final int NEWEST_ITEMS = 3;

  /** An item that is among the newest of more users than this is too popular for one to sway. */
  private static final int MOST_USERS_OF_AN_ITEM = 50;

  private static final int USERS_A_SECOND = 10;
  private static final long SHORTEST_WAIT_MILLIS = 500;

  private final UserItemIndex newest = new UserItemIndex();
  private final Set<String> affected = new LinkedHashSet<>();
  private long nextAt = Alarm.NEVER;

  /** Notes the newest items of a user for whom a selection starts. */
  void selecting(String user, History history) {
    List<ItemHistory> items = history.items();
    List<ItemHistory> last = items.subList(Math.max(0, items.size() - NEWEST_ITEMS), items.size());
    newest.put(user, last.stream().map(ItemHistory::item).toList());
  }

  void neighboursChanged(String item) {
    Set<String> users = newest.usersOf(item);
    if (users.size() <= MOST_USERS_OF_AN_ITEM) {
      affected.addAll(users);
    }
  }

  void forget(String user) {
    newest.put(user, List.of());
    affected.remove(user);
  }

  /** Hands over affected users once each interval, and returns when to be called again. */
  long advance(Consumer<String> reconsider, long intervalMillis, long now) {
    long wait = Math.max(intervalMillis, SHORTEST_WAIT_MILLIS);
    if (now >= nextAt) {
      nextAt = Alarm.NEVER;
      Iterator<String> users = affected.iterator();
      for (long left = USERS_A_SECOND * wait / 1_000; left > 0 && users.hasNext(); left--) {
        reconsider.accept(users.next());
        users.remove();
      }
    }
    if (!affected.isEmpty()) {
      nextAt = Math.min(nextAt, now + wait);
    }
    return nextAt;
  }
}
