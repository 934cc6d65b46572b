package io.medley.topology.items;

import io.medley.schemas.Item;
import io.medley.topology.Conversions;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.items.RecentPatches.Patch;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoreSweep;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.store.StoredItem;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes each item its last whole write with the patches that were sent after that, in whichever
 * order they reach the shard. The item is stored with its patches applied. They are also kept
 * apart, since a whole write that was sent before them may still be on its way.
 */
final class ItemPatcher {
  private final HeldItems held;
  private final PrefixedStore store;
  private final ShardContext shard;
  private final StoreSweep sweep;

  /** Until the first patch, a whole write is spared a read of the store. */
  private boolean inUse;

  ItemPatcher(HeldItems held, PrefixedStore store, ShardContext shard) {
    this.held = held;
    this.store = store;
    this.shard = shard;
    sweep = new StoreSweep(store, RecentPatches::writtenAt);
    inUse = store.keyFrom("") != null;
  }

  /** Takes a whole write or a deletion. Returns why it is refused, or null. */
  @Nullable String write(String id, StoredItem whole, long now) {
    RecentPatches before = recent(id);
    List<Patch> later =
        before.patches().stream().filter(patch -> patch.content().follows(whole.stamp())).toList();
    if (!later.isEmpty() && put(id, whole, later, new Remembered(before, later), now) == null) {
      return null;
    }
    String refusal = put(id, whole, List.of(), new Remembered(before, List.of()), now);
    if (refusal == null) {
      // The patches were refused together. Taken one by one, only those at fault are refused.
      later.forEach(patch -> patch(id, patch, now));
    }
    return refusal;
  }

  /** Takes a patch. One that the item cannot take becomes a dead letter. */
  void patch(String id, Patch patch, long now) {
    RecentPatches before = recent(id);
    List<Patch> all = before.with(patch);
    StoredItem item =
        held.contains(id)
            ? StoredItem.fromBytes(Objects.requireNonNull(held.stored().get(id)))
            : before.expired();
    if (item == null) {
      save(id, new RecentPatches(all, null), now);
    } else if (all.contains(patch) && patch.content().follows(item.stamp())) {
      List<Patch> fromIt = all.subList(all.indexOf(patch), all.size());
      String refusal = put(id, item, fromIt, new Remembered(before, all), now);
      if (refusal != null) {
        shard.outbox().deadLetter(CheckedRecord.fromBytes(patch.checked()).origin(), refusal);
      }
    }
  }

  /** Forgets old patches, and returns when to be called again. */
  long advance(long now) {
    return inUse ? sweep.advance(now) : Alarm.NEVER;
  }

  /** What the store has for an item, and the patches that it is to have if a write is accepted. */
  private record Remembered(RecentPatches before, List<Patch> after) {}

  private @Nullable String put(
      String id, StoredItem item, List<Patch> patches, Remembered remembered, long now) {
    StoredItem result;
    try {
      result = patched(id, item, patches);
    } catch (IllegalArgumentException pastALimit) {
      return String.valueOf(pastALimit.getMessage());
    }
    String refusal = held.put(id, result, now);
    boolean expired = result.item() != null && !held.contains(id);
    RecentPatches next = new RecentPatches(remembered.after(), expired ? result : null);
    if (refusal == null && !(next.isEmpty() && remembered.before().isEmpty())) {
      save(id, next, now);
    }
    return refusal;
  }

  private StoredItem patched(String id, StoredItem entry, List<Patch> patches) {
    if (patches.isEmpty() || entry.item() == null) {
      return entry;
    }
    Item item = StoredFormat.ITEM.read(entry.item());
    patches.forEach(patch -> patch.content().applyTo(item));
    // Converted only to check it: this throws if the patches took the item past a limit.
    Conversions.catalogItem(id, item);
    byte[] bytes = StoredFormat.ITEM.write(item);
    int most = shard.settings().maxRecordBytes();
    if (bytes.length > Math.max(most, entry.item().length)) {
      throw new IllegalArgumentException(
          "the patched item would have %s bytes; the most is %s (see max.record.bytes)"
              .formatted(bytes.length, most));
    }
    return new StoredItem(entry.stamp(), bytes);
  }

  private RecentPatches recent(String id) {
    byte[] bytes = inUse ? store.get(id) : null;
    return bytes == null ? RecentPatches.NONE : RecentPatches.fromBytes(bytes);
  }

  private void save(String id, RecentPatches recent, long now) {
    inUse = true;
    store.put(
        id, recent.isEmpty() ? null : recent.toBytes(now, shard.settings().internalRecordBytes()));
  }
}
