package io.medley.topology.split;

import io.medley.topology.items.HeldItems;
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
    deletionWalk = new StoreWalk(deletions.store);
  }

  /** Moves the next page. */
  void advance() {
    if (!isDone() && !itemWalk.step(this::moveItem)) {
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
