package io.medley.topology.split;

import io.medley.topology.schedule.Alarm;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.Stamp;
import io.medley.topology.store.StoreWalk;
import io.medley.topology.store.StoredItem;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The stamps of a shard's deleted items. Without them, an older write that comes late by a detour
 * or a move would bring an item back.
 */
final class Deletions {
  /** Longer than a stop may last, during which a write can be on its detour. */
  private static final long KEPT_MILLIS = Duration.ofDays(21).toMillis();

  private static final long MILLIS_BETWEEN_SWEEPS = Duration.ofHours(6).toMillis();

  final PrefixedStore store;
  private StoreWalk sweep;
  private long nextSweep;

  Deletions(PrefixedStore store) {
    this.store = store;
    sweep = new StoreWalk(store);
  }

  void note(String id, @Nullable Stamp stamp) {
    if (stamp != null) {
      store.put(id, new StoredItem(stamp, null).toBytes());
    }
  }

  /** Forgets old deletions, a page at a time, and returns when to be called again. */
  long advance(long now) {
    if (now < nextSweep) {
      return nextSweep;
    } else if (sweep.step((id, entry) -> forgetIfOld(id, entry, now))) {
      return now + Alarm.TICK_MILLIS;
    }
    sweep = new StoreWalk(store);
    nextSweep = now + MILLIS_BETWEEN_SWEEPS;
    return nextSweep;
  }

  private void forgetIfOld(String id, byte[] entry, long now) {
    if (Objects.requireNonNull(StoredItem.fromBytes(entry).stamp()).time() < now - KEPT_MILLIS) {
      store.put(id, null);
    }
  }
}
