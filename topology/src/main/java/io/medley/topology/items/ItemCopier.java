package io.medley.topology.items;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.topology.learning.StoredPairs;
import io.medley.topology.publish.UserUpdate;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.StoreWalk;
import io.medley.topology.store.StoredItem;

/**
 * Sends one shard's items and neighbours of a catalogue to every partition of users: first all of
 * them, a page at a time, and then each change.
 */
@Internal
public final class ItemCopier {
  private enum Stage {
    IDLE,
    ITEMS,
    NEIGHBOURS,
    CHANGES
  }

  private final String catalog;
  private final HeldItems items;
  private final ShardContext shard;
  private final NeighbourSender neighbours;
  private Stage stage = Stage.IDLE;
  private StoreWalk firstCopy;

  /** It sends nothing yet. */
  public ItemCopier(String catalog, HeldItems items, StoredPairs pairs, ShardContext shard) {
    this.catalog = catalog;
    this.items = items;
    this.shard = shard;
    firstCopy = new StoreWalk(items.stored());
    neighbours =
        new NeighbourSender(
            pairs,
            shard.pool(),
            bytes -> shard.toUsers(catalog, UserUpdate.Kind.NEIGHBOURS, bytes));
  }

  /**
   * Begins to send, unless it has.
   *
   * @param copied whether the users' partitions have everything already, and need only the changes
   */
  public void begin(boolean copied) {
    if (stage == Stage.IDLE) {
      stage = copied ? Stage.CHANGES : Stage.ITEMS;
      firstCopy = new StoreWalk(items.stored());
    }
  }

  /** Sends no more, since the copies are being deleted. */
  public void end() {
    if (stage != Stage.IDLE) {
      stage = Stage.IDLE;
      neighbours.clear();
    }
  }

  public boolean isMakingFirstCopy() {
    return stage == Stage.ITEMS || stage == Stage.NEIGHBOURS;
  }

  /** Sends an item that is held. It may change the given item. */
  public void changed(String id, Item item) {
    if (stage != Stage.IDLE) {
      shard.toUsers(new Key(catalog, id), UserUpdate.Kind.ITEM, items.forSelection(id, item));
    }
  }

  /** The same, where the item has to be read from the store. */
  public void changed(String id) {
    if (stage != Stage.IDLE) {
      changed(id, items.item(id));
    }
  }

  public void removed(String id, Trigger why) {
    if (stage != Stage.IDLE) {
      UserUpdate.Kind kind =
          why == Trigger.ITEM_EXPIRED ? UserUpdate.Kind.EXPIRED_ITEM : UserUpdate.Kind.ITEM;
      shard.toUsers(new Key(catalog, id), kind, null);
    }
  }

  public void pairsChanged(String item, boolean major) {
    if (stage != Stage.IDLE) {
      neighbours.changed(item, major);
    }
  }

  /**
   * Sends the next part of the first copy, or changed neighbours; returns when to be called again.
   */
  public long advance(long now) {
    if (stage == Stage.IDLE) {
      return Alarm.NEVER;
    }
    if (stage == Stage.ITEMS) {
      if (firstCopy.step((id, entry) -> changed(id, StoredItem.read(entry)))) {
        return now + Alarm.TICK_MILLIS;
      }
      stage = Stage.NEIGHBOURS;
      neighbours.sendAll();
    }
    long next = neighbours.advance(now);
    if (!neighbours.isSendingAll()) {
      stage = Stage.CHANGES;
    }
    return next;
  }

  public void stop() {
    neighbours.stop();
  }
}
