package io.medley.topology.split;

import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.Stamp;
import io.medley.topology.store.StoreSweep;
import io.medley.topology.store.StoredItem;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The stamps of a shard's deleted items. Without them, an older write that comes late by a detour
 * or a move would bring an item back.
 */
final class Deletions {
  final PrefixedStore store;
  private final StoreSweep sweep;

  Deletions(PrefixedStore store) {
    this.store = store;
    sweep =
        new StoreSweep(
            store, entry -> Objects.requireNonNull(StoredItem.fromBytes(entry).stamp()).time());
  }

  void note(String id, @Nullable Stamp stamp) {
    if (stamp != null) {
      store.put(id, new StoredItem(stamp, null).toBytes());
    }
  }

  /** Forgets old deletions, a page at a time, and returns when to be called again. */
  long advance(long now) {
    return sweep.advance(now);
  }
}
