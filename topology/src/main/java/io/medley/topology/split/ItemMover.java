package io.medley.topology.split;

import io.medley.topology.items.HeldItems;
import io.medley.topology.items.RecentPatches;
import io.medley.topology.plan.Batches;
import io.medley.topology.plan.Plan;
import io.medley.topology.plan.ToShard;
import io.medley.topology.plan.ToShard.Moved;
import io.medley.topology.store.StoreWalk;
import io.medley.topology.store.StoredItem;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Sends off the items that a new layout puts on other shards. Each leaves this shard's store in the
 * transaction that sends it, so after a kill the pass simply begins again.
 */
final class ItemMover {
  private final PartContext part;
  private final HeldItems held;
  private final Deletions deletions;
  private final Plan plan;
  private final Consumer<String> onRelease;
  private final StoreWalk itemWalk;
  private final StoreWalk patchWalk;
  private final StoreWalk deletionWalk;
  private final Map<Integer, Batches<Moved>> batches = new HashMap<>();

  ItemMover(
      PartContext part,
      HeldItems held,
      Deletions deletions,
      Plan plan,
      Consumer<String> onRelease) {
    this.part = part;
    this.held = held;
    this.deletions = deletions;
    this.plan = plan;
    this.onRelease = onRelease;
    itemWalk = new StoreWalk(held.stored());
    patchWalk = new StoreWalk(held.recentPatches());
    deletionWalk = new StoreWalk(deletions.store);
  }

  /** Moves the next page. */
  void advance() {
    if (!isDone() && !itemWalk.step(this::moveItem) && !patchWalk.step(this::movePatches)) {
      deletionWalk.step(this::moveDeletion);
    }
    flush();
  }

  /**
   * Moves those of these items that are here and belong elsewhere, without waiting for their page.
   */
  void hurry(Collection<String> ids) {
    if (!isDone()) {
      for (String id : List.copyOf(ids)) {
        if (held.contains(id)) {
          moveItem(id, Objects.requireNonNull(held.stored().get(id)));
        }
      }
      flush();
    }
  }

  boolean isDone() {
    return plan.layout().settled() || deletionWalk.isDone();
  }

  private void moveItem(String id, byte[] entry) {
    if (plan.shardOf(id) != part.number()) {
      send(new Moved(id, entry, held.embedding().storedVector(id)));
      held.release(id);
      // Any deletion that is noted here is older than the item.
      if (StoredItem.fromBytes(entry).stamp() != null) {
        deletions.store.put(id, null);
      }
      onRelease.accept(id);
    }
  }

  private void movePatches(String id, byte[] entry) {
    int shard = plan.shardOf(id);
    if (shard != part.number()) {
      RecentPatches recent = RecentPatches.fromBytes(entry);
      // The newest goes first, so that an older one never shows again, even for a moment.
      for (int i = recent.patches().size() - 1; i >= 0; i--) {
        RecentPatches.Patch patch = recent.patches().get(i);
        part.toShard(shard, new ToShard.Detour(patch.checked(), patch.stamp().time()));
      }
      if (recent.expired() != null) {
        send(new Moved(id, recent.expired().toBytes(), null));
      }
      held.recentPatches().put(id, null);
    }
  }

  private void moveDeletion(String id, byte[] entry) {
    if (plan.shardOf(id) != part.number()) {
      send(new Moved(id, entry, null));
      deletions.store.put(id, null);
    }
  }

  private void send(Moved moved) {
    int bytes = moved.entry().length + (moved.vector() == null ? 0 : moved.vector().length);
    batches
        .computeIfAbsent(
            plan.shardOf(moved.id()),
            shard -> new Batches<>(items -> part.toShard(shard, new ToShard.Moves(items))))
        .add(moved, moved.id(), bytes);
  }

  private void flush() {
    batches.values().forEach(Batches::flush);
  }
}
