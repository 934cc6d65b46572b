package io.medley.topology.shard;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Key;
import io.medley.solvers.InvalidValueException;
import io.medley.topology.feeds.OwnedCatalog;
import io.medley.topology.intake.CatalogRules;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.intake.JobRecords;
import io.medley.topology.items.HeldItems;
import io.medley.topology.items.ShardContext;
import io.medley.topology.items.ShardStores;
import io.medley.topology.plan.KnownPlans;
import io.medley.topology.plan.Message;
import io.medley.topology.plan.Placement;
import io.medley.topology.plan.Plan;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.plan.ToShard;
import io.medley.topology.publish.UserUpdate;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.split.CatalogPart;
import io.medley.topology.split.SplitCatalog;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.store.StoredSettings;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The catalogues that one shard owns, and its parts of split ones. It is for the stream thread. */
final class HostedCatalogs {
  private static final String HEAP_IS_FULL =
      "the heap is full, so no new item or catalogue is taken; raise -Xmx, delete items or add instances, and then run medley dead-letters replay --reason heap";

  /** Other threads may look a catalogue up here. */
  final Map<String, OwnedCatalog> owned = new ConcurrentHashMap<>();

  private final Map<String, CatalogPart> parts = new HashMap<>();
  private final ShardContext shard;
  private final KnownPlans plans;

  /** Reads everything from the stores. */
  HostedCatalogs(ShardContext shard, KnownPlans plans) {
    this.shard = shard;
    this.plans = plans;
    ShardStores stores = shard.stores();
    CatalogPart.storedPlans(stores).forEach(this::restorePart);
    stores.forEachItem(
        (key, entry) -> {
          CatalogPart part = parts.get(key.catalog());
          (part == null ? whole(key.catalog()).held() : part.held()).restore(key.name(), entry);
        });
    stores.forEachFeed((key, checked) -> owned(key.catalog()).restoreFeed(key, checked));
    stores.settings().catalogs().forEach(this::owned);
    // Even without items, there may be a model or a view to drop.
    stores.catalogsWithFeedback().forEach(this::owned);
    stores.views().keys().forEach(this::owned);
  }

  /**
   * Applies checked input, and returns when {@link #advance} is next needed for it.
   *
   * @param readAt when it was read from the input
   */
  long take(CheckedRecord checked, long readAt, long now) {
    Key key = checked.kind().keyOf(checked.origin());
    String name = key.catalog();
    CatalogPart part = parts.get(name);
    if (shard.settings().memory().isFull() && isNew(key, checked)) {
      shard.outbox().deadLetter(checked.origin(), HEAP_IS_FULL);
      return wakeAt(name);
    }
    switch (checked.kind()) {
      case ITEM, PATCH -> {
        if (part == null) {
          whole(name).changeItem(key, checked, readAt, now);
        } else {
          part.changeItem(checked, readAt, now);
        }
      }
      case FEEDBACK, IMPRESSION -> {
        if (part == null) {
          whole(name).takeLateFeedback(key);
        }
      }
      case FEED -> owned(name).changeFeed(key, checked, now);
      case SETTINGS -> {
        if (JobRecords.isDrop(checked.origin())) {
          drop(name, checked, readAt, now);
        } else {
          changeSettings(name, checked, now);
        }
      }
    }
    return wakeAt(name);
  }

  /** The same for a message from another partition. */
  long take(String name, Message message, long now) {
    if (message instanceof ToShard.NewPlan next) {
      plans.learn(name, next.plan());
      parts.computeIfAbsent(name, unused -> new CatalogPart(name, next.plan(), null, shard));
    }
    if (message instanceof ToShard toShard) {
      Objects.requireNonNull(parts.get(name), "a plan comes first").take(toShard, now);
      if (toShard instanceof ToShard.Dropped) {
        renewPart(name);
      }
    } else {
      owned(name).take((ToOwner) message, now);
    }
    return wakeAt(name);
  }

  /** Does what is due, and returns when to be called again. */
  long advance(long now) {
    long next = Alarm.NEVER;
    for (CatalogPart part : parts.values()) {
      if (part.wakeAt() <= now) {
        part.advance(now);
      }
      next = Math.min(next, part.wakeAt());
    }
    for (OwnedCatalog catalog : owned.values()) {
      if (catalog.wakeAt() <= now) {
        catalog.advance(now);
      }
      next = Math.min(next, catalog.wakeAt());
    }
    owned.forEach(this::forgetIfEmpty);
    return next;
  }

  void stop() {
    owned.values().forEach(OwnedCatalog::stop);
    parts.values().forEach(CatalogPart::stop);
    owned.clear();
    parts.clear();
  }

  /**
   * Returns the settings, if the catalogue can take them.
   *
   * @throws InvalidValueException if they change to an embedder that cannot work on its items
   */
  CatalogSettings usable(String name, CatalogSettings next) {
    String embed = next.getEmbed();
    if (embed != null && !embed.equals(shard.stores().settings().of(name).getEmbed())) {
      HeldItems held = heldOf(name);
      String problem =
          held == null ? shard.embedders().whyUnknown(embed) : held.embedding().whyUnusable(embed);
      if (problem != null) {
        throw InvalidValueException.outOfRange("embed", "embed: " + problem);
      }
    }
    return next;
  }

  /** Whether the record would add an item or a catalogue. Changes and deletions always pass. */
  private boolean isNew(Key key, CheckedRecord checked) {
    HeldItems held = heldOf(key.catalog());
    return checked.stored() != null
        && switch (checked.kind()) {
          case ITEM -> held == null || !held.contains(key.name());
          case FEED, SETTINGS -> !owned.containsKey(key.catalog());
          case PATCH, FEEDBACK, IMPRESSION -> false;
        };
  }

  /** Of a split catalogue, this shard's items stand for all. */
  @Nullable HeldItems heldOf(String name) {
    CatalogPart part = parts.get(name);
    if (part != null) {
      return part.held();
    }
    return owned.get(name) instanceof LiveCatalog whole ? whole.held() : null;
  }

  /** A deletion goes back to the defaults. */
  private void changeSettings(String name, CheckedRecord checked, long now) {
    byte[] stored = checked.stored();
    try {
      if (stored != null) {
        usable(name, StoredFormat.CATALOG_SETTINGS.read(stored));
      }
    } catch (InvalidValueException e) {
      shard.outbox().deadLetter(checked.origin(), String.valueOf(e.getMessage()));
      return;
    }
    OwnedCatalog catalog = owned(name);
    StoredSettings settings = shard.stores().settings();
    if (settings.put(name, stored)) {
      catalog.followSettings(now);
      if (catalog instanceof LiveCatalog whole && CatalogRules.shards(settings.of(name)) > 1) {
        split(name, whole);
      }
    }
  }

  /**
   * Whoever drops a catalogue has deleted the keys in the input topics first, a page at a time, so
   * items and feeds are left here only if those topics had lost them.
   */
  private void drop(String name, CheckedRecord checked, long readAt, long now) {
    OwnedCatalog catalog = owned(name);
    CheckedRecord deletion = new CheckedRecord(CheckedRecord.Kind.FEED, checked.origin(), null);
    shard
        .stores()
        .feedsOf(name)
        .keys()
        .forEach(feed -> catalog.changeFeed(new Key(name, feed), deletion, now));
    if (catalog instanceof LiveCatalog whole) {
      whole.held().removeAll();
    } else {
      IntStream.range(0, shard.settings().partitions())
          .forEach(number -> shard.outbox().toShard(name, number, new ToShard.Dropped(readAt)));
    }
    shard.stores().settings().put(name, null);
    catalog.followSettings(now);
    shard.toUsers(name, new UserUpdate(UserUpdate.Kind.DROP, null));
    shard.outbox().erasureNotice(shard.settings().topics().catalogs(), name.getBytes(UTF_8), now);
  }

  private void forgetIfEmpty(String name, OwnedCatalog catalog) {
    if (catalog.isEmpty()) {
      owned.remove(name);
      catalog.stop();
      shard.stores().model(name).clear();
      shard.stores().rates(name).clear();
      shard.pairsForRequests().forget(name);
    }
  }

  private void split(String name, LiveCatalog whole) {

    CatalogPart part = new CatalogPart(name, whole.handOver(), whole.held(), shard);
    parts.put(name, part);
    owned.put(name, new SplitCatalog(name, part, shard));
    restoreFeeds(name);
  }

  /**
   * Starts a part that has no items anew, as a restart would. A split catalogue outlives its drop,
   * and so would its tables and caches, at their full size.
   */
  private void renewPart(String name) {
    Objects.requireNonNull(parts.get(name)).stop();
    OwnedCatalog old = owned.get(name);
    if (old != null) {
      old.stop();
    }
    restorePart(name, Objects.requireNonNull(CatalogPart.storedPlans(shard.stores()).get(name)));
    restoreFeeds(name);
  }

  private void restoreFeeds(String name) {
    shard
        .stores()
        .forEachFeed(
            (key, checked) -> {
              if (key.catalog().equals(name)) {
                owned(name).restoreFeed(key, checked);
              }
            });
  }

  private void restorePart(String name, Plan plan) {
    plans.learn(name, plan);
    CatalogPart part = new CatalogPart(name, plan, null, shard);
    parts.put(name, part);
    if (Placement.partitionOf(name, 0, shard.settings().partitions()) == shard.partition()) {
      owned.put(name, new SplitCatalog(name, part, shard));
    }
  }

  private long wakeAt(String name) {
    OwnedCatalog catalog = owned.get(name);
    CatalogPart part = parts.get(name);
    return Math.min(
        catalog == null ? Alarm.NEVER : catalog.wakeAt(),
        part == null ? Alarm.NEVER : part.wakeAt());
  }

  private LiveCatalog whole(String name) {
    return (LiveCatalog) owned(name);
  }

  private OwnedCatalog owned(String name) {
    return owned.computeIfAbsent(name, unused -> new LiveCatalog(name, shard));
  }
}
