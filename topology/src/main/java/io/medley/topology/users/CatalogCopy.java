package io.medley.topology.users;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.personal.feedback.Weigher;
import io.medley.topology.learning.PairFormats;
import io.medley.topology.plan.Plan;
import io.medley.topology.publish.Position;
import io.medley.topology.publish.UserUpdate;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A catalogue and its personal feeds, as its shards have sent them to one partition of users. */
final class CatalogCopy {
  private static final int MOST_AWAITED = 5_000;
  private static final int MOST_SHOWN = 4_000;

  /** A feed's recommender, and the one for the default options that it was made from. */
  private record Derived(Recommender base, Recommender own) {}

  private final String name;
  private final UserContext partition;
  private final PrefixedStore storedItems;
  private final PrefixedStore storedNeighbours;
  private final CopyLink link;
  private final ModelCopy model;
  private final ItemReturns returns;
  private final Map<String, PersonalFeed> feeds = new LinkedHashMap<>();

  /**
   * Users who reacted to items that the catalogue does not hold yet. When such an item arrives,
   * they get a new set; users beyond {@link #MOST_AWAITED} wait for a sweep.
   */
  private final UserItemIndex awaited = new UserItemIndex();

  private final Map<PersonalFeed, Derived> recommenders = new HashMap<>();
  private final CopySource requests;

  /** The items that were in sets lately, without their features. Most sets share many of them. */
  private final Map<String, Item> shown = new HashMap<>();

  /** Has the items and the model of the store, but not yet its feeds. */
  CatalogCopy(String name, UserContext partition) {
    this.name = name;
    this.partition = partition;
    storedItems = partition.items.in(name);
    storedNeighbours = partition.neighbours.in(name);
    returns = new ItemReturns(partition.returns.in(name), partition.returnTimes.in(name));
    link = new CopyLink(name, partition);
    model = new ModelCopy(name, link, partition);
    requests = new CopySource(name, link, partition);
  }

  void restoreFeed(Key key, byte[] stored) {
    PersonalFeed feed = new PersonalFeed(key, this, partition);
    feeds.put(key.name(), feed);
    feed.restore(stored);
  }

  /** Called after all feeds are restored. */
  void afterRestore() {
    model.afterRestore(this::drift);
  }

  void changeItem(String id, UserUpdate update) {
    byte[] stored = update.body();
    byte[] old = storedItems.get(id);
    if (Arrays.equals(old, stored)) {
      // Noted all the same: to a partition that reads two shards in another order, it may be news.
      link.apply(update.position(), copy -> {});
      return;
    }
    storedItems.put(id, stored);
    shown.remove(id);
    drift(1.0 / Math.max(1, size()));
    if (stored == null) {
      link.apply(update.position(), copy -> copy.remove(id));
      Trigger why =
          update.kind() == UserUpdate.Kind.ITEM ? Trigger.ITEM_DELETED : Trigger.ITEM_EXPIRED;
      feeds.values().forEach(feed -> feed.repair(id, why));
      return;
    }
    link.apply(update.position(), copy -> copy.put(id, StoredFormat.ITEM.read(stored)));
    if (old == null) {
      awaited.removeItem(id).forEach(this::reconsider);
    } else if (!feeds.isEmpty()
        && affectsSets(StoredFormat.ITEM.read(old), StoredFormat.ITEM.read(stored))) {
      feeds.values().forEach(feed -> feed.repair(id, Trigger.ITEM_CHANGED));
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

  void takeModelPart(UserUpdate update) {
    model.takePart(Objects.requireNonNull(update.body()), update.position());
  }

  /** Recommenders read neighbours as they are at each selection, so they need not be made again. */
  void takeNeighbours(UserUpdate update) {
    List<String> changed = new ArrayList<>();
    for (byte[] neighbours : PairFormats.unpack(Objects.requireNonNull(update.body()))) {
      PairFormats.Head head = PairFormats.head(neighbours);
      byte[] next = head.isEmpty() ? null : neighbours;
      if (!Arrays.equals(storedNeighbours.get(head.item()), next)) {
        storedNeighbours.put(head.item(), next);
        changed.add(head.item());
      }
    }
    link.apply(
        update.position(), copy -> copy.neighbours().changedFirstIn(storedNeighbours, changed));
    for (String item : changed) {
      link.copy().neighbours().changedIn(storedNeighbours, item);
      feeds.values().forEach(feed -> feed.neighboursChanged(item));
    }
  }

  /** The catalogue has been split, and its pairs are counted anew. */
  void forgetNeighbours() {
    storedNeighbours.clear();
    link.copy().neighbours().clear();
  }

  /** Other rules give every history another meaning, so all users get a new set. */
  void changeRules(FeedbackRules rules, @Nullable Position position) {
    link.apply(position, copy -> copy.follow(rules));
    model.afterChangeOfRules();
    drift(1);
  }

  /** Deletes all that was copied. The feeds still have their sets to withdraw. */
  void clear(@Nullable Position position) {
    storedItems.clear();
    shown.clear();
    model.clear();
    storedNeighbours.clear();
    returns.clear();
    recommenders.clear();
    link.startOver(position);
  }

  void heardFrom(String user) {
    feeds.values().forEach(feed -> feed.heardFrom(user));
  }

  void erase(String user) {
    awaited.put(user, List.of());
    returns.put(user, Weigher.NEVER);
    feeds.values().forEach(feed -> feed.erase(user));
  }

  /**
   * Returns when to be called again.
   *
   * @param plan null unless the catalogue is split
   */
  long advance(@Nullable Plan plan, long now) {
    model.advance(this::drift);
    if (model.isLoadingTheFirst()) {
      return now + Alarm.TICK_MILLIS;
    }
    requests.follow(plan);
    long next = model.isLoading() ? now + Alarm.TICK_MILLIS : Alarm.NEVER;
    if (feeds.values().stream().allMatch(PersonalFeed::hasRoom)) {
      returns.advance(this::reconsider, now);
    }
    for (PersonalFeed feed : feeds.values()) {
      next = Math.min(next, feed.advance(now));
    }
    feeds.values().removeIf(PersonalFeed::isGone);
    return Math.min(next, Math.max(returns.nextAt(), now + Alarm.TICK_MILLIS));
  }

  boolean isEmpty() {
    return feeds.isEmpty() && size() == 0 && !model.isLoading() && !requests.isServing();
  }

  void stop() {
    feeds.values().forEach(PersonalFeed::stop);
    requests.follow(null);
    link.leave();
  }

  /** Looks at the items in memory, which may be ahead of this partition's store. */
  <T> T read(Function<Catalog, T> reader) {
    return link.copy().read(reader);
  }

  int size() {
    return read(Catalog::size);
  }

  /** The item as this partition has stored it, but for its features; or null. */
  @Nullable Item item(String id) {
    if (shown.size() > MOST_SHOWN) {
      shown.clear();
    }
    return shown.computeIfAbsent(
        id,
        unused -> {
          Item item = requests.item(id);
          if (item != null) {
            item.setFeatures(List.of());
          }
          return item;
        });
  }

  Recommender recommender(PersonalFeed feed, Options options) {
    Recommender base = link.copy().recommender();
    Derived derived = recommenders.get(feed);
    if (derived == null || !derived.base().equals(base)) {
      derived = new Derived(base, base.with(options));
      recommenders.put(feed, derived);
    }
    return derived.own();
  }

  /** The user's history as it counts at this moment. */
  Profile profile(String user, long now) {
    return Profile.of(history(user), link.copy().appliedRules(), now);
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

  private void drift(double share) {
    recommenders.clear();
    feeds.values().forEach(feed -> feed.drift(share));
  }

  private boolean affectsSets(Item old, Item item) {
    return !old.getLabels().equals(item.getLabels())
        || !old.getTitle().equals(item.getTitle())
        || !Objects.equals(old.getUrl(), item.getUrl())
        || !Objects.equals(old.getCost(), item.getCost())
        || (!old.getFeatures().equals(item.getFeatures())
            && feeds.values().stream().anyMatch(PersonalFeed::limitsSimilarity));
  }
}
