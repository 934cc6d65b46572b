package io.medley.topology.users;

import io.medley.schemas.Key;
import io.medley.solvers.personal.Reaction;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoreWalk;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Erases one catalogue's users who have been idle for its {@code forgetAfter}. Each name is stored
 * with a time by which the user's last event was over, so a pass reads few histories. The history
 * alone would not do, since a repeated opinion leaves it as it is.
 */
final class IdleUsers {
  /** A name without a time is a plain mark, whose one byte is 1. */
  private static final byte FORMAT = 2;

  private static final int USERS_AT_ONCE = 200;
  private static final long HOUR_MILLIS = 3_600_000;

  /** An older event is from a load or a backlog, where the same user's newer ones may follow. */
  private static final long OLD_MILLIS = 60_000;

  /** Nobody is erased until such events have paused for this long, or have come for an hour. */
  private static final long PAUSE_MILLIS = 15_000;

  private final String catalog;
  private final long limitMillis;

  /** How coarse the stored times are, and the time between passes. */
  private final long stepMillis;

  private final UserContext partition;
  private final PrefixedStore names;
  private final ObjLongConsumer<Key> erase;
  private @Nullable StoreWalk pass;
  private long nextPassAt;
  private long heldSince = Alarm.NEVER;

  /** Null until the first call, which knows the time. A start may be followed by a backlog. */
  private @Nullable Long heldUntil;

  IdleUsers(String catalog, Duration limit, UserContext partition, ObjLongConsumer<Key> erase) {
    this.catalog = catalog;
    this.partition = partition;
    this.erase = erase;
    limitMillis = limit.toMillis();
    stepMillis = Math.min(HOUR_MILLIS, Math.max(1_000, limitMillis / 100));
    names = partition.names.in(catalog);
  }

  /** Notes an event of this time; one of unknown time counts as happening now. */
  void heardFrom(String user, long time, long now) {
    long activeAt = orNow(time, now);
    byte[] entry = names.get(user);
    if (entry != null && timeIn(entry) < activeAt) {
      save(user, activeAt + stepMillis);
    }
    if (now - activeAt > Math.min(limitMillis, OLD_MILLIS)) {
      hold(now);
    }
    if (isIdle(activeAt, now)) {
      nextPassAt = 0;
    }
  }

  /** Returns when to be called again. */
  long advance(long now) {
    long resumesAt = heldUntil == null ? hold(now) : heldUntil;
    if (now < resumesAt) {
      return resumesAt;
    } else if (pass == null && now >= nextPassAt) {
      pass = new StoreWalk(names);
      nextPassAt = now + stepMillis;
    }
    if (pass != null && pass.step(USERS_AT_ONCE, (user, entry) -> look(user, timeIn(entry), now))) {
      return now + Alarm.TICK_MILLIS;
    }
    pass = null;
    heldSince = Alarm.NEVER;
    return nextPassAt;
  }

  private long hold(long now) {
    boolean hasPaused = heldUntil != null && heldUntil < now && heldUntil - heldSince < HOUR_MILLIS;
    heldSince = hasPaused ? now : Math.min(heldSince, now);
    heldUntil = Math.min(now + Math.min(limitMillis, PAUSE_MILLIS), heldSince + HOUR_MILLIS);
    return heldUntil;
  }

  private void look(String name, long stored, long now) {
    if (!isIdle(stored, now)) {
      return;
    }
    Key user = new Key(catalog, name);
    long latest =
        partition.histories.read(user).items().stream()
            .flatMap(item -> item.reactions().stream())
            .mapToLong(Reaction::time)
            .reduce(stored, Math::max);
    long activeAt = latest == Long.MIN_VALUE ? now : orNow(latest, now);
    if (isIdle(activeAt, now)) {
      // Not as of now, which would also drop a newer event that is still on its way.
      erase.accept(user, activeAt + 1);
    } else {
      save(name, activeAt);
    }
  }

  private boolean isIdle(long activeAt, long now) {
    return activeAt <= now - limitMillis;
  }

  private void save(String user, long activeAt) {
    names.put(user, ByteBuffer.allocate(1 + Long.BYTES).put(FORMAT).putLong(activeAt).array());
  }

  private static long orNow(long time, long now) {
    return time == Reaction.UNKNOWN_TIME ? now : time;
  }

  private static long timeIn(byte[] entry) {
    StoredFormat.requireKnown("user's name", entry[0], FORMAT);
    return entry[0] == FORMAT ? ByteBuffer.wrap(entry).getLong(1) : Long.MIN_VALUE;
  }
}
