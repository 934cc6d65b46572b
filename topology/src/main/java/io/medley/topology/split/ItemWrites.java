package io.medley.topology.split;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Key;
import io.medley.schemas.codec.RecordJson;
import io.medley.topology.embedding.VectorShape;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.intake.InputRecord;
import io.medley.topology.items.HeldItems;
import io.medley.topology.plan.Plan;
import io.medley.topology.plan.ToShard;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.Stamp;
import io.medley.topology.store.StoreWalk;
import io.medley.topology.store.StoredItem;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Applies the writes that reach one shard of a split catalogue, in the order in which they were
 * sent.
 *
 * <p>A write that comes straight from the input is always the newest, since no later one can have
 * got ahead of it. One that comes by a detour or a move is compared with what the shard has.
 */
final class ItemWrites {
  private final PartContext part;
  private final HeldItems held;
  private final Deletions deletions;
  private final Consumer<String> onOvertaken;
  private @Nullable StoreWalk eviction;

  /** The consumer is given the id of each write that came after a newer one, and was dropped. */
  ItemWrites(PartContext part, HeldItems held, Deletions deletions, Consumer<String> onOvertaken) {
    this.part = part;
    this.held = held;
    this.deletions = deletions;
    this.onOvertaken = onOvertaken;
  }

  void take(CheckedRecord checked, long readAt, boolean byDetour, Plan plan, long now) {
    InputRecord origin = checked.origin();
    String id = checked.kind().keyOf(origin).name();
    Stamp stamp = checked.stamp(readAt);
    int shard = plan.shardOf(id);
    if (shard != part.number()) {
      part.toShard(shard, new ToShard.Detour(checked.toBytes(), readAt));
    } else if (checked.kind() == CheckedRecord.Kind.PATCH) {
      held.patch(id, checked, readAt, now);
    } else if (byDetour && isOlder(stamp, known(id))) {
      onOvertaken.accept(id);
    } else {
      String refusal = write(id, new StoredItem(stamp, checked.stored()), plan, now);
      if (refusal != null) {
        part.shard().outbox().deadLetter(origin, refusal);
      }
    }
  }

  void takeMoved(ToShard.Moved moved, Plan plan, long now) {
    String id = moved.id();
    if (plan.shardOf(id) != part.number()) {
      part.toShard(plan.shardOf(id), new ToShard.Moves(List.of(moved)));
      return;
    }
    StoredItem entry = StoredItem.fromBytes(moved.entry());
    StoredItem known = known(id);
    // What is here was written since this became the item's shard, so in doubt it is the newer.
    if (known != null && !isOlder(known.stamp(), entry) && !isItsOwnExpiry(known, entry)) {
      onOvertaken.accept(id);
      return;
    }
    if (moved.vector() != null) {
      held.embedding().takeVector(id, moved.vector());
    }
    String refusal = write(id, entry, plan, now);
    if (refusal != null) {
      deadLetter(id, entry, refusal, now);
    }
  }

  /**
   * Shards that were empty can take first items of different lengths. The owner goes by one of
   * them, and the others' items become dead letters here. Returns whether more are left.
   */
  boolean evictSome(Plan plan, long now) {
    String refusal = contradiction(plan);
    if (refusal == null) {
      eviction = null;
      return false;
    }
    if (eviction == null || eviction.isDone()) {
      eviction = new StoreWalk(held.stored());
    }
    eviction.step(
        (id, entry) -> {
          deadLetter(id, StoredItem.fromBytes(entry), refusal, now);
          held.remove(id, Trigger.ITEM_DELETED);
        });
    return true;
  }

  private @Nullable String write(String id, StoredItem entry, Plan plan, long now) {
    boolean first = held.size() == 0;
    String refusal = held.write(id, entry, now);
    if (refusal == null && first) {
      refusal = contradiction(plan);
      if (refusal != null) {
        held.remove(id, Trigger.ITEM_DELETED);
      }
    }
    if (refusal == null && !held.contains(id)) {
      deletions.note(id, entry.stamp());
    }
    return refusal;
  }

  private @Nullable String contradiction(Plan plan) {
    VectorShape own = held.embedding().shape();
    VectorShape agreed = plan.shape();
    return own == null || agreed == null || !own.contradicts(agreed)
        ? null
        : own.dimension() + " features, but the catalogue's items have " + agreed.dimension();
  }

  /** The item's entry or the record of its deletion; null if there is neither. */
  private @Nullable StoredItem known(String id) {
    byte[] entry = held.contains(id) ? held.stored().get(id) : deletions.store.get(id);
    return entry == null ? null : StoredItem.fromBytes(entry);
  }

  /**
   * An item that came expired is noted as deleted, yet travels on: a patch may put its expiry off.
   */
  private static boolean isItsOwnExpiry(StoredItem known, StoredItem moved) {
    return known.item() == null
        && moved.item() != null
        && Objects.equals(known.stamp(), moved.stamp());
  }

  /** An entry without a stamp is from an earlier release, before the catalogue was split. */
  private static boolean isOlder(@Nullable Stamp stamp, @Nullable StoredItem other) {
    return other != null
        && other.stamp() != null
        && (stamp == null || stamp.precedes(other.stamp()));
  }

  /** The record that brought the item is not kept, so the letter holds the item as JSON. */
  private void deadLetter(String id, StoredItem entry, String reason, long now) {
    Stamp stamp = Objects.requireNonNullElse(entry.stamp(), new Stamp(-1, -1, now));
    byte[] json = RecordJson.write(StoredItem.read(entry.toBytes())).getBytes(UTF_8);
    String topic = part.shard().settings().topics().items();
    byte[] key = new Key(part.catalog(), id).toBytes();
    part.shard()
        .outbox()
        .deadLetter(
            new InputRecord(topic, stamp.partition(), stamp.offset(), key, json, List.of()),
            reason);
  }
}
