package io.medley.topology.users;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Profile;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.Weigher;
import io.medley.topology.Conversions;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A catalogue and its personal feeds, as its shard has sent them to one partition of users. */
final class CatalogCopy {
  private static final int MOST_AWAITED = 100_000;

  private final String name;
  private final UserContext partition;
  private final PrefixedStore storedItems;
  private final ItemReturns returns;
  private final Map<String, PersonalFeed> feeds = new LinkedHashMap<>();

  /**
   * Users who reacted to items that the catalogue does not hold yet. When such an item arrives,
   * they get a new set; users beyond {@link #MOST_AWAITED} wait for a sweep.
   */
  private final UserItemIndex awaited = new UserItemIndex();

  private final Map<PersonalFeed, Recommender> recommenders = new HashMap<>();
  private LearnedCatalog items;
  private ModelCopy model;

  CatalogCopy(String name, UserContext partition) {
    this.name = name;
    this.partition = partition;
    storedItems = partition.items.in(name);
    returns = new ItemReturns(partition.returns.in(name));
    items = emptyCatalog(name, partition);
    model = new ModelCopy(name, items, partition);
  }

  void restoreItem(Key key, byte[] stored) {
    items.put(Conversions.catalogItem(key.name(), StoredFormat.ITEM.read(stored)));
  }

  /** Called after all items are restored. */
  void restoreFeed(Key key, byte[] stored) {
    PersonalFeed feed = new PersonalFeed(key, this, partition);
    feeds.put(key.name(), feed);
    feed.restore(stored);
  }

  /** Called after all feeds are restored. */
  void afterRestore() {
    model.afterRestore(this::drift);
  }

  void changeItem(Key key, byte @Nullable [] stored, Trigger ifRemoved) {
    String id = key.name();
    byte[] old = storedItems.get(id);
    if (Arrays.equals(old, stored)) {
      return;
    }
    storedItems.put(id, stored);
    drift(1.0 / Math.max(1, items.sent().size()));
    if (stored == null) {
      items.remove(id);
      feeds.values().forEach(feed -> feed.repair(id, ifRemoved));
      return;
    }
    Item item = StoredFormat.ITEM.read(stored);
    items.put(Conversions.catalogItem(id, item));
    if (old == null) {
      awaited.removeItem(id).forEach(this::reconsider);
    } else if (feeds.values().stream().anyMatch(feed -> feed.shows(id))
        && !affectsNoSet(StoredFormat.ITEM.read(old), item)) {
      feeds.values().forEach(feed -> feed.repair(id, Trigger.INTERVAL));
    } else if (feeds.values().stream().anyMatch(feed -> feed.limitsSimilarity() && feed.shows(id))
        && !StoredFormat.ITEM.read(old).getFeatures().equals(item.getFeatures())) {
      feeds.values().forEach(feed -> feed.repair(id, Trigger.INTERVAL));
    }
  }

  void changeFeed(Key key, byte @Nullable [] change) {
    if (change != null || feeds.containsKey(key.name())) {
      PersonalFeed feed =
          feeds.computeIfAbsent(key.name(), unused -> new PersonalFeed(key, this, partition));
      recommenders.remove(feed);
      feed.define(change);
    }
  }

  void takeModelPart(byte[] part) {
    model.takePart(part);
  }

  /** Recommenders read neighbours as they are at each selection, so they need not be made again. */
  void takeNeighbours(byte[] neighbours) {
    String item = partition.neighbours.put(name, neighbours);
    if (item != null) {
      feeds.values().forEach(feed -> feed.neighboursChanged(item));
    }
  }

  /** Other rules give every history another meaning, so all users get a new set. */
  void follow(FeedbackRules rules) {
    if (!rules.equals(items.rules())) {
      items.follow(rules);
      model.afterChangeOfRules();
      drift(1);
    }
  }

  /** Deletes all that was copied. The feeds still have their sets to withdraw. */
  void clear() {
    storedItems.clear();
    model.clear();
    partition.neighbours.clear(name);
    returns.clear();
    items = emptyCatalog(name, partition);
    model = new ModelCopy(name, items, partition);
  }

  void heardFrom(String user) {
    feeds.values().forEach(feed -> feed.heardFrom(user));
  }

  void erase(String user) {
    awaited.put(user, List.of());
    returns.put(user, Weigher.NEVER);
    feeds.values().forEach(feed -> feed.erase(user));
  }

  /** Returns when to be called again. */
  long advance(long now) {
    model.advance(this::drift);
    if (model.isLoadingTheFirst()) {
      return now + Alarm.TICK_MILLIS;
    }
    long next = model.isLoading() ? now + Alarm.TICK_MILLIS : Alarm.NEVER;
    returns.advance(this::reconsider, now);
    for (PersonalFeed feed : feeds.values()) {
      next = Math.min(next, feed.advance(now));
    }
    feeds.values().removeIf(PersonalFeed::isGone);
    return Math.min(next, returns.nextAt());
  }

  boolean isEmpty() {
    return feeds.isEmpty() && items.sent().size() == 0 && !model.isLoading();
  }

  void stop() {
    feeds.values().forEach(PersonalFeed::stop);
    model.stop();
  }

  Catalog items() {
    return items.sent();
  }

  /** An item that the copy is known to hold. */
  Item item(String id) {
    return StoredFormat.ITEM.read(Objects.requireNonNull(storedItems.get(id)));
  }

  Recommender recommender(PersonalFeed feed, Options options) {
    // The feeds share one index of the items.
    Optional<Recommender> other = recommenders.values().stream().findAny();
    return recommenders.computeIfAbsent(
        feed, unused -> other.isPresent() ? other.get().with(options) : items.recommender(options));
  }

  /** The user's history as it counts at this moment. */
  Profile profile(String user, long now) {
    return Profile.of(history(user), items.appliedRules(), now);
  }

  /**
   * Notes what will make a user's new set out of date: an item that arrives, or one that returns.
   */
  void served(String user, List<String> missing, long nextReturn) {
    awaited.put(user, awaited.users() < MOST_AWAITED ? missing : List.of());
    returns.put(user, nextReturn);
  }

  History history(String user) {
    return partition.histories.get(new Key(name, user));
  }

  private void reconsider(String user) {
    feeds.values().forEach(feed -> feed.reconsider(user));
  }

  private static LearnedCatalog emptyCatalog(String name, UserContext partition) {
    LearnedCatalog empty = new LearnedCatalog(partition.settings.audienceLimit());
    empty.follow(partition.rulesOf(name));
    empty.usePairs(partition.neighbours.of(name));
    return empty;
  }

  private void drift(double share) {
    recommenders.clear();
    feeds.values().forEach(feed -> feed.drift(share));
  }

  private static boolean affectsNoSet(Item old, Item item) {
    return old.getLabels().equals(item.getLabels())
        && old.getTitle().equals(item.getTitle())
        && Objects.equals(old.getUrl(), item.getUrl())
        && Objects.equals(old.getCost(), item.getCost());
  }
}
