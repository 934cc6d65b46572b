package io.medley.topology.users;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.Recommender;
import io.medley.topology.Conversions;
import io.medley.topology.learning.StoredModel;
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
import org.jspecify.annotations.Nullable;

/** A catalogue and its personal feeds, as its shard has sent them to one partition of users. */
final class CatalogCopy {
  private static final int MOST_AWAITED = 100_000;

  private final UserContext partition;
  private final PrefixedStore storedItems;
  private final StoredModel storedModel;
  private final Map<String, PersonalFeed> feeds = new LinkedHashMap<>();

  /**
   * Users who reacted to items that the catalogue does not hold yet. When such an item arrives,
   * they get a new set; users beyond {@link #MOST_AWAITED} wait for a sweep.
   */
  private final UserItemIndex awaited = new UserItemIndex();

  private final Map<PersonalFeed, Recommender> recommenders = new HashMap<>();
  private LearnedCatalog items;
  private long pairs;

  CatalogCopy(String name, UserContext partition) {
    this.partition = partition;
    storedItems = partition.items.in(name);
    storedModel = new StoredModel(partition.models.in(name));
    items = new LearnedCatalog(partition.settings.audienceLimit());
    items.follow(partition.rulesOf(name));
    use(storedModel.read());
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
      for (String user : awaited.removeItem(id)) {
        feeds.values().forEach(feed -> feed.reconsider(user));
      }
    } else if (feeds.values().stream().anyMatch(feed -> feed.shows(id))
        && !affectsNoSet(StoredFormat.ITEM.read(old), item)) {
      feeds.values().forEach(feed -> feed.repair(id, Trigger.INTERVAL));
    }
  }

  void changeFeed(Key key, byte @Nullable [] change) {
    if (change != null || feeds.containsKey(key.name())) {
      PersonalFeed feed =
          feeds.computeIfAbsent(key.name(), name -> new PersonalFeed(key, this, partition));
      recommenders.remove(feed);
      feed.define(change);
    }
  }

  void takeModelPart(byte[] part) {
    if (storedModel.accept(part)) {
      long before = pairs;
      use(storedModel.read());
      drift(Sweeps.SLIGHT_DRIFT + (double) Math.abs(pairs - before) / Math.max(1, before));
    }
  }

  /** Other rules give every history another meaning, so all users get a new set. */
  void follow(FeedbackRules rules) {
    if (!rules.equals(items.rules())) {
      items.follow(rules);
      drift(1);
    }
  }

  /** Deletes the items and the model. The feeds still have their sets to withdraw. */
  void clear() {
    storedItems.clear();
    storedModel.clear();
    FeedbackRules rules = items.rules();
    items = new LearnedCatalog(partition.settings.audienceLimit());
    items.follow(rules);
    use(Model.EMPTY);
  }

  void heardFrom(String user) {
    feeds.values().forEach(feed -> feed.heardFrom(user));
  }

  void erase(String user) {
    awaited.put(user, List.of());
    feeds.values().forEach(feed -> feed.erase(user));
  }

  /** Returns when to be called again. */
  long advance(long now) {
    long next = Alarm.NEVER;
    for (PersonalFeed feed : feeds.values()) {
      next = Math.min(next, feed.advance(now));
    }
    feeds.values().removeIf(PersonalFeed::isGone);
    return next;
  }

  boolean isEmpty() {
    return feeds.isEmpty() && items.sent().size() == 0;
  }

  void stop() {
    feeds.values().forEach(PersonalFeed::stop);
  }

  Catalog items() {
    return items.sent();
  }

  /** An item that the copy is known to hold. */
  Item item(String id) {
    return StoredFormat.ITEM.read(Objects.requireNonNull(storedItems.get(id)));
  }

  Recommender recommender(PersonalFeed feed, Options options) {
    return recommenders.computeIfAbsent(feed, unused -> items.recommender(options));
  }

  /** Notes the items of a history that a selection did not find. */
  void await(String user, List<String> missing) {
    awaited.put(user, awaited.users() < MOST_AWAITED ? missing : List.of());
  }

  private void use(Model model) {
    pairs = model.pairs();
    items.use(model);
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
