package io.medley.topology.items;

import io.medley.schemas.Features;
import io.medley.schemas.Item;
import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Entry;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.topology.Conversions;
import io.medley.topology.embedding.CatalogEmbedding;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.store.StoredItem;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The items that one shard holds of a catalogue, in memory and in the store, with their vectors.
 */
@Internal
public final class HeldItems {
  /** What a write has done to an item. */
  public enum Change {
    NEW,
    RELABELLED,
    OTHER
  }

  /** Hears of each change. */
  public interface Listener extends CatalogEmbedding.Owner {
    /** The item has been stored. */
    void changed(String id, Item item, Change change);

    /** The item has left memory, and is about to leave the store. */
    void removed(String id, Trigger why);
  }

  private final LearnedCatalog items;
  private final PrefixedStore stored;
  private final CatalogEmbedding embedding;
  private final PrefixedStore recentPatches;
  private final ItemPatcher patcher;
  private Listener listener;

  /** None yet; {@link #restore} brings those of the store. */
  public HeldItems(String catalog, ShardContext shard, Listener listener) {
    this.listener = listener;
    items = new LearnedCatalog(shard.settings().audienceLimit());
    stored = shard.stores().itemsOf(catalog);
    embedding =
        new CatalogEmbedding(
            catalog, items, stored, shard.stores().vectors(), shard.embedders(), new ToListener());
    recentPatches = shard.stores().patches(catalog);
    patcher = new ItemPatcher(this, recentPatches, shard);
  }

  /** Tells another listener from now on. */
  public void handTo(Listener next) {
    listener = next;
  }

  /** Takes an entry of the store into memory. */
  public void restore(String id, byte[] entry) {
    embedding.restore(id, StoredItem.read(entry));
    patcher.restored(entry);
  }

  /**
   * Puts or deletes an item, with any patches that were sent later and have come first. Returns why
   * it is refused, which changes nothing; or null.
   */
  public @Nullable String write(String id, StoredItem entry, long now) {
    return patcher.write(id, entry, now);
  }

  /**
   * Changes some fields of an item, now or when the item comes.
   *
   * @param readAt when the patch was read from the input
   */
  public void patch(String id, CheckedRecord checked, long readAt, long now) {
    if (checked.stored() != null) {
      patcher.patch(id, RecentPatches.Patch.of(checked.toBytes(), readAt), now);
    }
  }

  /**
   * As {@link #write}, for the item as it is to be.
   *
   * @param sent null for a deletion
   * @param entry what is stored, unless the item is refused or has expired
   */
  @Nullable String put(String id, @Nullable Item sent, byte[] entry, long now) {
    if (sent == null) {
      remove(id, Trigger.ITEM_DELETED);
      return null;
    }
    CatalogItem item = Conversions.catalogItem(id, sent);
    if (item.expiresAt() != null && item.expiresAt().toEpochMilli() <= now) {
      remove(id, Trigger.ITEM_EXPIRED);
      return null;
    }
    Entry before = items.sent().entry(id);
    try {
      embedding.put(item, sent);
    } catch (IllegalArgumentException wrongDimension) {
      return String.valueOf(wrongDimension.getMessage());
    }
    stored.put(id, entry);
    boolean relabelled = before != null && !before.labels().names().equals(item.labels());
    listener.changed(
        id, sent, before == null ? Change.NEW : relabelled ? Change.RELABELLED : Change.OTHER);
    return null;
  }

  public void remove(String id, Trigger why) {
    if (contains(id)) {
      items.remove(id);
      listener.removed(id, why);
      forget(id);
    }
  }

  /** Removes every item at once, and the patches that wait for items. */
  public void removeAll() {
    stored.keys().forEach(id -> remove(id, Trigger.ITEM_DELETED));
    recentPatches.clear();
  }

  /** Lets go of an item that stays in the catalogue, on another shard. The listener is not told. */
  public void release(String id) {
    items.remove(id);
    forget(id);
  }

  /**
   * Drops what has expired, uses the vectors that are ready, and returns when to be called again.
   */
  public long advance(long now) {
    for (String id : items.removeExpired(Instant.ofEpochMilli(now))) {
      listener.removed(id, Trigger.ITEM_EXPIRED);
      forget(id);
    }
    Instant expiry = items.sent().nextExpiry();
    long next = Math.min(embedding.advance(now), patcher.advance(now));
    return expiry == null ? next : Math.min(next, expiry.toEpochMilli());
  }

  /** An item that is known to be here, as it was sent. */
  public Item item(String id) {
    return StoredItem.read(Objects.requireNonNull(stored.get(id)));
  }

  /**
   * The item's stored form for another partition to choose from: with its vector, and without what
   * that was made from. It changes the given item.
   */
  public byte[] forSelection(String id, Item item) {
    item.setDescription(null);
    return forView(id, item);
  }

  /** The same, but with its description, which searches read. */
  byte[] forView(String id, Item item) {
    if (item.getFeatures().isEmpty() && items.sent().dimension() > 0) {
      item.setFeatures(Features.of(Objects.requireNonNull(items.sent().get(id)).features()));
    }
    item.setThumbnail(null);
    // This shard's clock decides, so that all copies lose the item together.
    item.setExpiresAt(null);
    return StoredFormat.ITEM.write(item);
  }

  /** These items, for feeds to choose from. */
  public FeedItems asFeedItems() {
    return new FeedItems() {
      @Override
      public Catalog current() {
        return items.sent();
      }

      @Override
      public Snapshot snapshot() {
        return items.snapshot();
      }

      @Override
      public Item item(String id) {
        return HeldItems.this.item(id);
      }
    };
  }

  public boolean contains(String id) {
    return items.sent().contains(id);
  }

  public int size() {
    return items.sent().size();
  }

  /** The items in memory. Put and remove them only through this object. */
  public LearnedCatalog inMemory() {
    return items;
  }

  /** The entries of the store, by id. Change them only through this object. */
  public PrefixedStore stored() {
    return stored;
  }

  /** The {@link RecentPatches} that are in no item's entry, such as those of a released item. */
  public PrefixedStore recentPatches() {
    return recentPatches;
  }

  /** How the items without features get them. */
  public CatalogEmbedding embedding() {
    return embedding;
  }

  private void forget(String id) {
    patcher.keepPatchesOf(id);
    stored.put(id, null);
    embedding.forget(id);
  }

  private final class ToListener implements CatalogEmbedding.Owner {
    @Override
    public boolean hasFeedback() {
      return listener.hasFeedback();
    }

    @Override
    public void vectorChanged(String id) {
      listener.vectorChanged(id);
    }

    @Override
    public void allVectorsChanged() {
      listener.allVectorsChanged();
    }
  }
}
