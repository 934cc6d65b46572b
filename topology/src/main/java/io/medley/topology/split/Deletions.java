package io.medley.topology.split;

import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.Stamp;
import io.medley.topology.store.StoreSweep;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.store.StoredItem;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The stamps of a shard's deleted items. Without them, an older write that comes late by a detour
 * or a move would bring an item back.
 */
final class Deletions {
  private static final byte FORMAT = 1;
  private static final String TIME = "time";

  final PrefixedStore store;
  private final PrefixedStore lastDrop;
  private StoreSweep sweep;

  /** When the catalogue was last dropped. No stamp from before that is kept. */
  private long droppedAt = Long.MIN_VALUE;

  Deletions(PrefixedStore store, PrefixedStore lastDrop) {
    this.store = store;
    this.lastDrop = lastDrop;
    byte[] stored = lastDrop.get(TIME);
    if (stored != null) {
      StoredFormat.requireKnown("time of a drop", stored[0], FORMAT);
      droppedAt = ByteBuffer.wrap(stored).getLong(1);
    }
    sweep = new StoreSweep(store, this::timeOf);
  }

  /** The catalogue has been dropped, and no write from before that is on its way. */
  void forgetUpTo(long time) {
    droppedAt = time;
    lastDrop.put(TIME, ByteBuffer.allocate(1 + Long.BYTES).put(FORMAT).putLong(time).array());
    sweep = new StoreSweep(store, this::timeOf);
  }

  void note(String id, @Nullable Stamp stamp) {
    if (stamp != null && stamp.time() > droppedAt) {
      store.put(id, new StoredItem(stamp, null).toBytes());
    }
  }

  /** Forgets old deletions, a page at a time, and returns when to be called again. */
  long advance(long now) {
    return sweep.advance(now);
  }

  private long timeOf(byte[] entry) {
    long time = Objects.requireNonNull(StoredItem.fromBytes(entry).stamp()).time();
    return time > droppedAt ? time : Long.MIN_VALUE;
  }
}
