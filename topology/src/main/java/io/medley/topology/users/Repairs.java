package io.medley.topology.users;

import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoreWalk;
import io.medley.topology.store.StoredFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * The items that have left or changed while sets of one feed still show them. Their users join the
 * backlog as it has room. An item stays in the store until they all have, and a restart begins it
 * again.
 */
final class Repairs {
  private static final byte FORMAT = 1;

  /**
   * One item's repair.
   *
   * @param ahead the active users, who went first and are passed over
   */
  private record Repair(Trigger why, StoreWalk users, Set<String> ahead) {}

  private final PrefixedStore store;
  private final SetIndex index;
  private final UserBacklog backlog;
  private final Map<String, Repair> open = new LinkedHashMap<>();

  Repairs(PrefixedStore store, SetIndex index, UserBacklog backlog) {
    this.store = store;
    this.index = index;
    this.backlog = backlog;
    store.forEach(
        (item, bytes) -> {
          StoredFormat.requireKnown("repair", bytes[0], FORMAT);
          open.put(item, new Repair(Trigger.RESTORE, new StoreWalk(index.usersOf(item)), Set.of()));
        });
  }

  void begin(String item, Trigger why) {
    PrefixedStore users = index.usersOf(item);
    Set<String> active = Set.copyOf(index.activeUsersOf(item));
    active.forEach(user -> backlog.requestRepair(user, why));
    if (users.keyFrom("") != null) {
      store.put(item, new byte[] {FORMAT});
      open.put(item, new Repair(why, new StoreWalk(users), active));
    }
  }

  /** Fills the room in the backlog. */
  void advance() {
    Iterator<Map.Entry<String, Repair>> each = open.entrySet().iterator();
    while (each.hasNext() && backlog.roomForRepairs() > 0) {
      Map.Entry<String, Repair> entry = each.next();
      if (handOver(entry.getValue())) {
        store.put(entry.getKey(), null);
        each.remove();
      }
    }
  }

  void clear() {
    open.keySet().forEach(item -> store.put(item, null));
    open.clear();
  }

  /** Returns whether all its users have been handed over. */
  private boolean handOver(Repair repair) {
    while (backlog.roomForRepairs() > 0 && !repair.users().isDone()) {
      repair
          .users()
          .step(
              backlog.roomForRepairs(),
              (user, unused) -> {
                if (!repair.ahead().contains(user)) {
                  backlog.requestRepair(user, repair.why());
                }
              });
    }
    return repair.users().isDone();
  }
}
