package io.medley.topology.catalog;

import io.medley.schemas.Features;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.solvers.catalog.Catalog;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.publish.UserUpdate;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.StoredFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a copy of a catalogue on every partition of users, for as long as it has a personal feed.
 * The first copy goes a page at a time, and the feeds follow it, so no set is chosen from a partial
 * copy.
 */
final class CatalogCopier {
  private static final int PAGE_ITEMS = 2_000;
  private static final long PAGE_BYTES = 4 << 20;

  /**
   * What the first copy sends next. Until there is a personal feed, it waits at the first stage.
   */
  private enum Stage {
    ITEMS,
    NEIGHBOURS,
    COPIED
  }

  private final String catalog;
  private final Key catalogKey;
  private final Catalog items;
  private final ShardContext shard;
  private final Map<Key, CheckedRecord> feeds = new LinkedHashMap<>();
  private final NeighbourSender neighbours;
  private Stage stage;
  private String lastCopied = "";

  CatalogCopier(String catalog, Catalog items, ShardContext shard) {
    this.catalog = catalog;
    this.catalogKey = new Key(catalog, "*");
    this.items = items;
    this.shard = shard;
    stage = shard.stores().copies().get(catalog) == null ? Stage.ITEMS : Stage.COPIED;
    neighbours =
        new NeighbourSender(
            shard.stores().pairs(catalog),
            shard.pool(),
            bytes -> send(catalogKey, UserUpdate.Kind.NEIGHBOURS, bytes));
  }

  void restoreFeed(Key key, CheckedRecord checked) {
    if (isPersonal(checked)) {
      feeds.put(key, checked);
    }
  }

  /** A feed is new, changed or deleted. */
  void feed(Key key, CheckedRecord checked) {
    if (isPersonal(checked)) {
      feeds.put(key, checked);
      if (stage == Stage.COPIED) {
        send(key, UserUpdate.Kind.FEED, checked.toBytes());
      }
    } else if (feeds.remove(key) != null) {
      send(key, UserUpdate.Kind.FEED, null);
      if (feeds.isEmpty()) {
        send(catalogKey, UserUpdate.Kind.END_OF_COPY, null);
        setCopied(false);
      }
    }
  }

  void item(Key key, byte[] stored) {
    if (!feeds.isEmpty()) {
      sendItem(key, StoredFormat.ITEM.read(stored));
    }
  }

  /** The embedder has made a vector for the item. */
  void vector(Key key) {
    if (!feeds.isEmpty()) {
      sendItem(key, shard.stores().item(key));
    }
  }

  /** Withdraws the personal feeds and copies anew: a copy cannot hold vectors of two kinds. */
  void startOver() {
    if (!feeds.isEmpty()) {
      feeds.keySet().forEach(key -> send(key, UserUpdate.Kind.FEED, null));
      send(catalogKey, UserUpdate.Kind.END_OF_COPY, null);
      setCopied(false);
    }
  }

  void removal(Key key, Trigger why) {
    if (!feeds.isEmpty()) {
      send(
          key,
          why == Trigger.ITEM_EXPIRED ? UserUpdate.Kind.EXPIRED_ITEM : UserUpdate.Kind.ITEM,
          null);
    }
  }

  void model(List<byte[]> parts) {
    if (!feeds.isEmpty()) {
      parts.forEach(part -> send(catalogKey, UserUpdate.Kind.MODEL_PART, part));
    }
  }

  /** Settings are small, and every partition of users keeps them, copy or no copy. */
  void settings(byte @Nullable [] stored) {
    send(catalogKey, UserUpdate.Kind.SETTINGS, stored);
  }

  /** The item's pair counts have changed. */
  void pairsChanged(String item, boolean major) {
    if (!feeds.isEmpty()) {
      neighbours.changed(item, major);
    }
  }

  void stop() {
    neighbours.stop();
  }

  /**
   * Sends the next part of the first copy, or changed neighbours; returns when to be called again.
   */
  long advance(long now) {
    if (feeds.isEmpty()) {
      return Alarm.NEVER;
    }
    if (stage == Stage.ITEMS) {
      if (sendPage()) {
        return now + Alarm.TICK_MILLIS;
      }
      stage = Stage.NEIGHBOURS;
      neighbours.sendAll();
    }
    long next = neighbours.advance(now);
    if (stage == Stage.NEIGHBOURS && !neighbours.isSendingAll()) {
      model(shard.stores().model(catalog).parts());
      feeds.forEach((key, checked) -> send(key, UserUpdate.Kind.FEED, checked.toBytes()));
      setCopied(true);
    }
    return next;
  }

  /** Returns false once no items are left. */
  private boolean sendPage() {
    Map<String, byte[]> page = shard.stores().items(catalog, lastCopied, PAGE_ITEMS, PAGE_BYTES);
    page.forEach(
        (id, stored) -> {
          item(new Key(catalog, id), stored);
          lastCopied = id;
        });
    return !page.isEmpty();
  }

  private void sendItem(Key key, Item item) {
    if (item.getFeatures().isEmpty() && items.dimension() > 0) {
      item.setFeatures(Features.of(Objects.requireNonNull(items.get(key.name())).features()));
    }
    item.setThumbnail(null);
    item.setDescription(null);
    // The shard's clock decides, so that all copies lose the item together.
    item.setExpiresAt(null);
    send(key, UserUpdate.Kind.ITEM, StoredFormat.ITEM.write(item));
  }

  private void setCopied(boolean done) {
    stage = done ? Stage.COPIED : Stage.ITEMS;
    lastCopied = "";
    if (!done) {
      neighbours.clear();
    }
    shard.stores().copies().mark(catalog, done);
  }

  private void send(Key key, UserUpdate.Kind kind, byte @Nullable [] body) {
    shard.outbox().toUsers(key, new UserUpdate(kind, body));
  }

  private static boolean isPersonal(CheckedRecord checked) {
    return checked.stored() != null
        && StoredFormat.FEED.read(Objects.requireNonNull(checked.stored())).getPersonal();
  }
}
