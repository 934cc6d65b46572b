package io.medley.topology;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** A catalogue and its feeds in memory, kept in step with the stores. */
final class LiveCatalog {
  private final String name;
  private final Shard shard;
  private final Catalog items;
  private final LatestSnapshot snapshots;
  private final Map<String, LiveFeed> feeds = new LinkedHashMap<>();

  // Each feed remembers the revision that it last saw, so an upsert touches none of them.
  private long revision;

  private long wakeAt;

  LiveCatalog(String name, Shard shard) {
    this.name = name;
    this.shard = shard;
    this.items = new Catalog(shard.settings().audienceLimit);
    this.snapshots = new LatestSnapshot(items);
  }

  void restoreItem(Key key, Item item) {
    items.put(Conversions.catalogItem(key.name(), item));
  }

  void restoreFeed(Key key, Change change) {
    feeds.put(key.name(), new LiveFeed(key, change, Trigger.RESTORE, items, snapshots, shard));
  }

  void changeItem(Key key, Change change, long now) {
    byte[] stored = change.stored();
    if (stored == null) {
      remove(key, Trigger.ITEM_DELETED, now);
      return;
    }
    CatalogItem item = Conversions.catalogItem(key.name(), StoredFormat.ITEM.read(stored));
    if (item.expiresAt() != null && item.expiresAt().toEpochMilli() <= now) {
      remove(key, Trigger.ITEM_EXPIRED, now);
      return;
    }
    try {
      items.put(item);
    } catch (IllegalArgumentException wrongDimension) {
      shard.outbox().deadLetter(change.origin(), String.valueOf(wrongDimension.getMessage()));
      return;
    }
    shard.stores().putItem(key, stored);
    revision++;
    wakeAt = Math.min(wakeAt, now + Shard.TICK_MILLIS);
  }

  void changeFeed(Key key, Change change, long now) {
    LiveFeed old = feeds.get(key.name());
    if (change.stored() == null) {
      if (old != null) {
        feeds.remove(key.name());
        shard.stores().putFeed(key, null);
        old.withdraw();
      }
    } else if (old == null || !old.isDefinedAs(StoredFormat.FEED.read(change.stored()))) {
      if (old != null) {
        old.stop();
      }
      shard.stores().putFeed(key, change);
      feeds.put(key.name(), new LiveFeed(key, change, Trigger.FEED, items, snapshots, shard));
    }
    wakeAt = Math.min(wakeAt, now);
  }

  /** Drops what has expired, publishes what is ready and starts what is due. */
  void advance(long now) {
    for (String id : items.removeExpired(Instant.ofEpochMilli(now))) {
      forget(new Key(name, id), Trigger.ITEM_EXPIRED, now);
    }
    Instant expiry = items.nextExpiry();
    wakeAt = Objects.requireNonNullElse(expiry, Instant.ofEpochMilli(Alarm.NEVER)).toEpochMilli();
    for (LiveFeed feed : feeds.values()) {
      wakeAt = Math.min(wakeAt, feed.advance(revision, now));
    }
    if (feeds.values().stream().noneMatch(LiveFeed::isSelecting)) {
      snapshots.release();
    }
  }

  /** When {@link #advance} next has something to do. */
  long wakeAt() {
    return wakeAt;
  }

  Snapshot snapshot() {
    return items.snapshot();
  }

  Catalogs.Size size() {
    return new Catalogs.Size(name, items.size(), items.dimension(), feeds.size());
  }

  boolean isEmpty() {
    return feeds.isEmpty() && items.size() == 0;
  }

  void stop() {
    feeds.values().forEach(LiveFeed::stop);
  }

  private void remove(Key key, Trigger why, long now) {
    if (items.contains(key.name())) {
      items.remove(key.name());
      forget(key, why, now);
    }
  }

  private void forget(Key key, Trigger why, long now) {
    shard.stores().putItem(key, null);
    revision++;
    wakeAt = Math.min(wakeAt, now + Shard.TICK_MILLIS);
    for (LiveFeed feed : feeds.values()) {
      if (feed.lose(key.name(), why)) {
        wakeAt = Math.min(wakeAt, now);
      }
    }
  }
}
