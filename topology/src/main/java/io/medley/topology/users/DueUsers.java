package io.medley.topology.users;

import io.medley.solvers.personal.feedback.Weigher;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.function.Consumer;

/**
 * When each user is owed a new set through time alone: because {@code repeatAfter} lets an item
 * that they met return, or because a member stops meeting a rule that reads {@code now}.
 */
final class DueUsers {
  private static final byte FORMAT = 1;

  private static final int USERS_AT_ONCE = 500;
  private static final int TIME_DIGITS = 16;

  private final PrefixedStore byUser;

  /** Marks, by {@code time/user}. A sweep adds those that an earlier release did not store. */
  private final PrefixedStore byTime;

  /** No user's time is earlier. */
  private long nextAt;

  DueUsers(PrefixedStore byUser, PrefixedStore byTime) {
    this.byUser = byUser;
    this.byTime = byTime;
  }

  /** Replaces the user's time; {@link Weigher#NEVER} removes it. */
  void put(String user, long time) {
    if (time == Weigher.NEVER && nextAt == Alarm.NEVER) {
      // No user has a time, which spares most feeds a read for each set.
      return;
    }
    long old = timeOf(user);
    if (old != time && old != Weigher.NEVER) {
      byTime.mark(key(old, user), false);
      byUser.put(user, null);
    }
    if (time != Weigher.NEVER && byTime.get(key(time, user)) == null) {
      byUser.put(user, ByteBuffer.allocate(1 + Long.BYTES).put(FORMAT).putLong(time).array());
      byTime.mark(key(time, user), true);
      nextAt = Math.min(nextAt, time);
    }
  }

  /** Gives the user this time, unless they have an earlier one. */
  void putIfEarlier(String user, long time) {
    if (time != Weigher.NEVER) {
      put(user, Math.min(time, timeOf(user)));
    }
  }

  /** Hands over some of the users whose time has come. */
  void advance(Consumer<String> reconsider, long now) {
    String from = key(nextAt, "");
    for (int taken = 0; taken < USERS_AT_ONCE && nextAt <= now; taken++) {
      String first = byTime.keyFrom(from);
      nextAt = first == null ? Alarm.NEVER : HexFormat.fromHexDigitsToLong(first, 0, TIME_DIGITS);
      if (first != null && nextAt <= now) {
        String user = first.substring(TIME_DIGITS + 1);
        put(user, Weigher.NEVER);
        reconsider.accept(user);
        from = first;
      }
    }
  }

  /** When {@link #advance} may next have something to do. */
  long nextAt() {
    return nextAt;
  }

  void clear() {
    byUser.clear();
    byTime.clear();
    nextAt = Alarm.NEVER;
  }

  private long timeOf(String user) {
    byte[] stored = byUser.get(user);
    if (stored == null) {
      return Weigher.NEVER;
    }
    StoredFormat.requireKnown("due time", stored[0], FORMAT);
    return ByteBuffer.wrap(stored).getLong(1);
  }

  private static String key(long time, String user) {
    return HexFormat.of().toHexDigits(Math.max(0, time)) + "/" + user;
  }
}
