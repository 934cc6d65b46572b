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
 * order they reach the shard. The item is stored with its patches applied. They are also
 * remembered, since a whole write that was sent before them may still be on its way: in the item's
 * own entry, which spares each patch a read and a write, or else in a table apart.
 */
final class ItemPatcher {
  private static final int MOST_BYTES_IN_AN_ENTRY = 4_096;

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

  /** Notes an entry that was in the store of items at the start. */
  void restored(byte[] entry) {
    inUse = inUse || StoredItem.patchesIn(entry) != null;
  }

  /** Moves an item's patches out of its entry, which is about to be deleted. */
  void keepPatchesOf(String id) {
    byte[] entry = inUse ? held.stored().get(id) : null;
    byte[] patches = entry == null ? null : StoredItem.patchesIn(entry);
    if (patches != null) {
      store.put(id, patches);
    }
  }

  /** Takes a whole write or a deletion. Returns why it is refused, or null. */
  @Nullable String write(String id, StoredItem whole, long now) {
    Remembered before = remembered(id, inUse ? entryOf(id) : null, now);
    List<Patch> later =
        before.recent().patches().stream()
            .filter(patch -> patch.content().follows(whole.stamp()))
            .toList();
    if (!later.isEmpty() && put(id, whole, later, before, later, now) == null) {
      return null;
    }
    String refusal = put(id, whole, List.of(), before, List.of(), now);
    if (refusal == null) {
      // The patches were refused together. Taken one by one, only those at fault are refused.
      later.forEach(patch -> patch(id, patch, now));
    }
    return refusal;
  }

  /** Takes a patch. One that the item cannot take becomes a dead letter. */
  void patch(String id, Patch patch, long now) {
    byte[] entry = entryOf(id);
    Remembered before = remembered(id, entry, now);
    List<Patch> all = before.recent().with(patch);
    StoredItem item = entry == null ? before.recent().expired() : StoredItem.fromBytes(entry);
    if (item == null) {
      save(id, new RecentPatches(all, null), now);
    } else if (all.contains(patch) && patch.content().follows(item.stamp())) {
      List<Patch> fromIt = all.subList(all.indexOf(patch), all.size());
      String refusal = put(id, item, fromIt, before, all, now);
      if (refusal != null) {
        shard.outbox().deadLetter(CheckedRecord.fromBytes(patch.checked()).origin(), refusal);
      }
    }
  }

  /** Forgets old patches, and returns when to be called again. */
  long advance(long now) {
    return inUse ? sweep.advance(now) : Alarm.NEVER;
  }

  /**
   * What is remembered of an item.
   *
   * @param apart whether the table has it, and not the item's entry
   */
  private record Remembered(RecentPatches recent, boolean apart) {}

  /**
   * Stores an item with some patches applied, and returns why it is refused, or null.
   *
   * @param after the patches to remember, if it is accepted
   */
  private @Nullable String put(
      String id,
      StoredItem base,
      List<Patch> applied,
      Remembered before,
      List<Patch> after,
      long now) {
    Item item = base.item() == null ? null : StoredFormat.ITEM.read(base.item());
    StoredItem result;
    try {
      result = item == null || applied.isEmpty() ? base : patched(id, base, item, applied);
    } catch (IllegalArgumentException pastALimit) {
      return String.valueOf(pastALimit.getMessage());
    }
    byte[] patches = after.isEmpty() ? null : bytesOf(new RecentPatches(after, null), now);
    boolean fits = patches != null && patches.length <= MOST_BYTES_IN_AN_ENTRY;
    String refusal = held.put(id, item, result.toBytesWith(fits ? patches : null), now);
    if (refusal != null) {
      return refusal;
    }
    inUse |= fits;
    if (!held.contains(id)) {
      RecentPatches next = new RecentPatches(after, item == null ? null : result);
      if (inUse || !next.isEmpty()) {
        save(id, next, now);
      }
    } else if (before.apart() || (patches != null && !fits)) {
      save(id, fits ? RecentPatches.NONE : new RecentPatches(after, null), now);
    }
    return null;
  }

  /** Changes the item, which is that of the entry, and returns its new entry. */
  private StoredItem patched(String id, StoredItem entry, Item item, List<Patch> patches) {
    patches.forEach(patch -> patch.content().applyTo(item));
    // Converted only to check it: this throws if the patches took the item past a limit.
    Conversions.catalogItem(id, item);
    byte[] bytes = StoredFormat.ITEM.write(item);
    int most = shard.settings().maxRecordBytes();
    if (bytes.length > Math.max(most, Objects.requireNonNull(entry.item()).length)) {
      throw new IllegalArgumentException(
          "the patched item would have %s bytes; the most is %s (see max.record.bytes)"
              .formatted(bytes.length, most));
    }
    return new StoredItem(entry.stamp(), bytes);
  }

  private byte @Nullable [] entryOf(String id) {
    return held.contains(id) ? held.stored().get(id) : null;
  }

  private Remembered remembered(String id, byte @Nullable [] entry, long now) {
    byte[] own = entry == null ? null : StoredItem.patchesIn(entry);
    byte[] bytes = own == null && inUse ? store.get(id) : own;
    // No sweep reaches the patches in an entry, so their age is checked here.
    return new Remembered(
        bytes == null || RecentPatches.writtenAt(bytes) < now - StoreSweep.KEPT_MILLIS
            ? RecentPatches.NONE
            : RecentPatches.fromBytes(bytes),
        own == null && bytes != null);
  }

  private byte[] bytesOf(RecentPatches recent, long now) {
    return recent.toBytes(now, shard.settings().internalRecordBytes());
  }

  private void save(String id, RecentPatches recent, long now) {
    inUse = true;
    store.put(id, recent.isEmpty() ? null : bytesOf(recent, now));
  }
}
