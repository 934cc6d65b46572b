package io.medley.topology;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a copy of a catalogue on every partition of users, for as long as it has a personal feed.
 * The first copy goes a page at a time, and the feeds follow it, so no set is chosen from a part.
 */
final class Mirror {
  private static final int PAGE_ITEMS = 2_000;
  private static final long PAGE_BYTES = 4 << 20;

  private final String catalog;
  private final Key whole;
  private final Shard shard;
  private final Map<Key, Change> feeds = new LinkedHashMap<>();
  private boolean copied;
  private String lastCopied = "";

  Mirror(String catalog, Shard shard) {
    this.catalog = catalog;
    this.whole = new Key(catalog, "*");
    this.shard = shard;
    copied = shard.stores().copies().get(catalog) != null;
  }

  void restoreFeed(Key key, Change change) {
    if (isPersonal(change)) {
      feeds.put(key, change);
    }
  }

  /** A feed is new, changed or deleted. */
  void feed(Key key, Change change) {
    if (isPersonal(change)) {
      feeds.put(key, change);
      if (copied) {
        send(key, Update.Kind.FEED, change.toBytes());
      }
    } else if (feeds.remove(key) != null) {
      send(key, Update.Kind.FEED, null);
      if (feeds.isEmpty()) {
        send(whole, Update.Kind.END_OF_COPY, null);
        setCopied(false);
      }
    }
  }

  void item(Key key, byte[] stored) {
    if (!feeds.isEmpty()) {
      Item item = StoredFormat.ITEM.read(stored);
      item.setThumbnail(null);
      // The shard's clock decides, so that all copies lose the item together.
      item.setExpiresAt(null);
      send(key, Update.Kind.ITEM, StoredFormat.ITEM.write(item));
    }
  }

  void removal(Key key, Trigger why) {
    if (!feeds.isEmpty()) {
      send(key, why == Trigger.ITEM_EXPIRED ? Update.Kind.EXPIRED_ITEM : Update.Kind.ITEM, null);
    }
  }

  void model(List<byte[]> parts) {
    if (!feeds.isEmpty()) {
      parts.forEach(part -> send(whole, Update.Kind.MODEL_PART, part));
    }
  }

  /** Sends the next page of the first copy, and returns when to be called again. */
  long advance(long now) {
    if (copied || feeds.isEmpty()) {
      return Alarm.NEVER;
    }
    Map<String, byte[]> page = shard.stores().items(catalog, lastCopied, PAGE_ITEMS, PAGE_BYTES);
    page.forEach(
        (id, stored) -> {
          item(new Key(catalog, id), stored);
          lastCopied = id;
        });
    if (!page.isEmpty()) {
      return now + Shard.TICK_MILLIS;
    }
    model(shard.stores().model(catalog).parts());
    feeds.forEach((key, change) -> send(key, Update.Kind.FEED, change.toBytes()));
    setCopied(true);
    return Alarm.NEVER;
  }

  private void setCopied(boolean done) {
    copied = done;
    lastCopied = "";
    shard.stores().copies().mark(catalog, done);
  }

  private void send(Key key, Update.Kind kind, byte @Nullable [] body) {
    shard.outbox().toUsers(key, new Update(kind, body));
  }

  private static boolean isPersonal(Change change) {
    return change.stored() != null
        && StoredFormat.FEED.read(Objects.requireNonNull(change.stored())).getPersonal();
  }
}
