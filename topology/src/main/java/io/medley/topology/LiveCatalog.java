package io.medley.topology;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.personal.LearnedCatalog;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** A catalogue and its feeds in memory, kept in step with the stores. */
final class LiveCatalog {
  private final String name;
  private final Shard shard;
  private final LearnedCatalog items;
  private final Mirror mirror;
  private final Learning learning;
  private final LatestSnapshot snapshots;
  private final Pace.Rounds rounds;
  private final Map<String, LiveFeed> feeds = new LinkedHashMap<>();

  // Each feed remembers the revision that it last saw, so an upsert touches none of them.
  private long revision;

  private long wakeAt;

  LiveCatalog(String name, Shard shard) {
    this.name = name;
    this.shard = shard;
    this.items = new LearnedCatalog(shard.settings().audienceLimit);
    this.mirror = new Mirror(name, shard);
    this.learning = new Learning(name, items, mirror, shard);
    this.snapshots = new LatestSnapshot(items);
    this.rounds = shard.pace().newRounds();
  }

  void restoreItem(Key key, Item item) {
    items.put(Conversions.catalogItem(key.name(), item));
  }

  void restoreFeed(Key key, Change change) {
    feeds.put(
        key.name(), new LiveFeed(key, change, Trigger.RESTORE, items.sent(), snapshots, shard));
    mirror.restoreFeed(key, change);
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
    learning.beforePut(item);
    try {
      items.put(item);
    } catch (IllegalArgumentException wrongDimension) {
      shard.outbox().deadLetter(change.origin(), String.valueOf(wrongDimension.getMessage()));
      return;
    }
    shard.stores().putItem(key, stored);
    mirror.item(key, stored);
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
        mirror.feed(key, change);
      }
    } else if (old == null || !old.isDefinedAs(StoredFormat.FEED.read(change.stored()))) {
      if (old != null) {
        old.stop();
      }
      shard.stores().putFeed(key, change);
      feeds.put(
          key.name(), new LiveFeed(key, change, Trigger.FEED, items.sent(), snapshots, shard));
      mirror.feed(key, change);
    }
    wakeAt = Math.min(wakeAt, now);
  }

  void takeFeedback(Key user, Change change, long now) {
    learning.take(user, change.stored());
    wakeAt = Math.min(wakeAt, learning.wakeAt(now));
  }

  /** Drops what has expired, publishes what is ready and starts what is due. */
  void advance(long now) {
    for (String id : items.removeExpired(Instant.ofEpochMilli(now))) {
      forget(new Key(name, id), Trigger.ITEM_EXPIRED, now);
    }
    Instant expiry = items.sent().nextExpiry();
    wakeAt = Objects.requireNonNullElse(expiry, Instant.ofEpochMilli(Alarm.NEVER)).toEpochMilli();
    if (learning.advance(now)) {
      revision++;
    }
    wakeAt = Math.min(wakeAt, Math.min(learning.wakeAt(now), mirror.advance(now)));
    long slowest = feeds.values().stream().mapToLong(LiveFeed::solveMillis).max().orElse(0);
    long nextRound = rounds.next(slowest, now);
    for (LiveFeed feed : feeds.values()) {
      wakeAt = Math.min(wakeAt, feed.advance(revision, nextRound, now));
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
    return new Catalogs.Size(name, items.sent().size(), items.sent().dimension(), feeds.size());
  }

  boolean isEmpty() {
    return feeds.isEmpty() && items.sent().size() == 0 && !learning.isRunning();
  }

  void stop() {
    feeds.values().forEach(LiveFeed::stop);
    learning.stop();
  }

  private void remove(Key key, Trigger why, long now) {
    if (items.sent().contains(key.name())) {
      items.remove(key.name());
      forget(key, why, now);
    }
  }

  private void forget(Key key, Trigger why, long now) {
    shard.stores().putItem(key, null);
    mirror.removal(key, why);
    learning.afterRemoval();
    revision++;
    wakeAt = Math.min(wakeAt, now + Shard.TICK_MILLIS);
    for (LiveFeed feed : feeds.values()) {
      if (feed.lose(key.name(), why)) {
        wakeAt = Math.min(wakeAt, now);
      }
    }
  }
}
