package io.medley.topology.users;

import io.medley.solvers.personal.Weigher;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * When each user is owed a new set, because {@code repeatAfter} lets an item that they met return.
 */
final class ItemReturns {
  private static final byte FORMAT = 1;

  private record Return(long time, String user) {}

  private final PrefixedStore store;
  private final Map<String, Return> byUser = new HashMap<>();
  private final NavigableSet<Return> byTime =
      new TreeSet<>(Comparator.comparingLong(Return::time).thenComparing(Return::user));

  ItemReturns(PrefixedStore store) {
    this.store = store;
    store.forEach(
        (user, bytes) -> {
          StoredFormat.requireKnown("time of return", bytes[0], FORMAT);
          remember(new Return(ByteBuffer.wrap(bytes).getLong(1), user));
        });
  }

  /** Replaces the user's time; {@link Weigher#NEVER} removes it. */
  void put(String user, long time) {
    Return old = byUser.get(user);
    if (time == (old == null ? Weigher.NEVER : old.time())) {
      return;
    }
    if (old != null) {
      byUser.remove(user);
      byTime.remove(old);
    }
    if (time == Weigher.NEVER) {
      store.put(user, null);
    } else {
      store.put(user, ByteBuffer.allocate(1 + Long.BYTES).put(FORMAT).putLong(time).array());
      remember(new Return(time, user));
    }
  }

  /** Hands over the users whose time has come. */
  void advance(Consumer<String> reconsider, long now) {
    while (!byTime.isEmpty() && byTime.first().time() <= now) {
      String user = byTime.first().user();
      put(user, Weigher.NEVER);
      reconsider.accept(user);
    }
  }

  /** When {@link #advance} next has something to do. */
  long nextAt() {
    return byTime.isEmpty() ? Alarm.NEVER : byTime.first().time();
  }

  void clear() {
    store.clear();
    byUser.clear();
    byTime.clear();
  }

  private void remember(Return next) {
    byUser.put(next.user(), next);
    byTime.add(next);
  }
}
