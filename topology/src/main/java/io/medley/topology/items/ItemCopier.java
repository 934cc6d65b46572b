package io.medley.topology.items;

import io.medley.schemas.Item;
import io.medley.solvers.Internal;
import io.medley.topology.learning.StoredPairs;
import io.medley.topology.plan.Plan.Stage;
import io.medley.topology.plan.ToShard;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.SolverPool;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.StoreWalk;
import io.medley.topology.store.StoredItem;
import io.medley.topology.view.ViewKey.Kind;
import org.jspecify.annotations.Nullable;

/**
 * Writes one shard's items and neighbours of a catalogue to its view: first all of them, and then
 * each change. When the view ends, it deletes them. Both passes go a page at a time.
 */
@Internal
public final class ItemCopier {
  private static final int NEIGHBOURS_DELETED_AT_ONCE = 500;

  private final HeldItems items;
  private final StoredPairs pairs;
  private final ViewWriter writer;
  private final NeighbourSender neighbours;

  private Stage stage = Stage.NONE;

  /** The pass over the items, while it lasts. The one over the neighbours follows it. */
  private @Nullable StoreWalk pass;

  private boolean deletingNeighbours;
  private @Nullable String lastDeleted;

  /** It writes nothing yet. */
  public ItemCopier(HeldItems items, StoredPairs pairs, ViewWriter writer, SolverPool pool) {
    this.items = items;
    this.pairs = pairs;
    this.writer = writer;
    neighbours =
        new NeighbourSender(pairs, pool, (item, bytes) -> writer.put(Kind.NEIGHBOURS, item, bytes));
  }

  /** Takes up a stage, at its start or after a restart. A pass begins again then. */
  public void enter(Stage next) {
    if (next == Stage.ENDING) {
      neighbours.clear();
    }
    stage = next;
    pass = next == Stage.STARTING || next == Stage.ENDING ? new StoreWalk(items.stored()) : null;
    deletingNeighbours = next == Stage.ENDING;
    lastDeleted = null;
    if (next != Stage.NONE) {
      // The last run may have stopped between a change and its mark.
      writer.oweMark();
    }
  }

  /** Whether it has done its part of the present stage. */
  public boolean isDone() {
    return pass == null && !deletingNeighbours && !neighbours.isSendingAll();
  }

  /** Writes an item that is held. It may change the given item. */
  public void changed(String id, Item item) {
    if (stage.isFed()) {
      writer.put(Kind.ITEM, id, items.forView(id, item));
    }
  }

  /** The same, where the item has to be read from the store. */
  public void changed(String id) {
    if (stage.isFed()) {
      changed(id, items.item(id));
    }
  }

  public void removed(String id, Trigger why) {
    if (stage != Stage.NONE) {
      writer.removeItem(id, why == Trigger.ITEM_EXPIRED);
    }
  }

  public void pairsChanged(ToShard.Window window) {
    String item = window.item();
    if (stage.isFed()) {
      neighbours.changed(item, window.major(), window.live());
    } else if (stage == Stage.ENDING && !pairs.hasCounts(item)) {
      // The pass that deletes neighbours goes by the counts, and would miss this item.
      writer.put(Kind.NEIGHBOURS, item, null);
    }
  }

  /**
   * Does the next page of a pass, or writes changed neighbours; returns when to be called again.
   */
  public long advance(long now) {
    if (pass != null) {
      stepOverItems(pass);
      return now + Alarm.TICK_MILLIS;
    } else if (deletingNeighbours) {
      deleteSomeNeighbours();
      return now + Alarm.TICK_MILLIS;
    }
    return stage.isFed() ? neighbours.advance(now) : Alarm.NEVER;
  }

  public void stop() {
    neighbours.stop();
  }

  private void stepOverItems(StoreWalk walk) {
    boolean more =
        stage == Stage.ENDING
            ? walk.step((id, entry) -> writer.removeItem(id, false))
            : walk.step((id, entry) -> changed(id, StoredItem.read(entry)));
    if (!more) {
      pass = null;
      if (stage == Stage.STARTING) {
        neighbours.sendAll();
      }
    }
  }

  private void deleteSomeNeighbours() {
    for (int count = 0; count < NEIGHBOURS_DELETED_AT_ONCE && deletingNeighbours; count++) {
      lastDeleted = pairs.itemAfter(lastDeleted);
      if (lastDeleted == null) {
        deletingNeighbours = false;
      } else {
        writer.put(Kind.NEIGHBOURS, lastDeleted, null);
      }
    }
  }
}
