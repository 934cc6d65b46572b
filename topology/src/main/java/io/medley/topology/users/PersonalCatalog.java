package io.medley.topology.users;

import io.medley.schemas.Key;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.outcome.Rates;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.personal.feedback.Weigher;
import io.medley.topology.publish.UserUpdate;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.view.CatalogView;
import io.medley.topology.view.ItemChange;
import io.medley.topology.view.ItemChange.Aspect;
import io.medley.topology.view.LoadedView;
import io.medley.topology.view.Mark;
import io.medley.topology.view.StoredView;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A catalogue's personal feeds on one partition of users. They choose from the instance's view. */
final class PersonalCatalog implements ViewCursor.Listener {
  private static final int MOST_AWAITED = 5_000;

  /** A feed's recommender, and the one for the default options that it was made from. */
  private record Derived(Recommender base, Recommender own) {}

  private final String name;
  private final UserContext partition;
  private final StoredView stored;
  private final ViewCursor cursor;
  private final DueUsers returns;
  private final Map<String, PersonalFeed> feeds = new LinkedHashMap<>();
  private final Map<Options, Derived> recommenders = new HashMap<>();

  /**
   * Users who reacted to items that the catalogue does not hold yet. When such an item arrives,
   * they get a new set; users beyond {@link #MOST_AWAITED} wait for a sweep.
   */
  private final UserItemIndex awaited = new UserItemIndex();

  /** Null while no set may be chosen. */
  private @Nullable LoadedView view;

  private Rates rates = Rates.NONE;
  private int itemChanges;
  private long now;
  private boolean rulesHaveChanged;

  PersonalCatalog(String name, UserContext partition) {
    this.name = name;
    this.partition = partition;
    CatalogView ofInstance = partition.instance.views().of(name);
    stored = ofInstance.stored();
    cursor = new ViewCursor(name, partition.cursors, ofInstance);
    returns = new DueUsers(partition.returns.in(name), partition.returnTimes.in(name));
  }

  void restoreFeed(Key key, byte[] bytes) {
    PersonalFeed feed = new PersonalFeed(key, this, partition);
    feeds.put(key.name(), feed);
    feed.restore(bytes);
  }

  void changeFeed(Key key, UserUpdate update) {
    require(update.mark());
    if (update.body() != null || feeds.containsKey(key.name())) {
      PersonalFeed feed =
          feeds.computeIfAbsent(key.name(), unused -> new PersonalFeed(key, this, partition));
      recommenders.clear();
      feed.define(update.body());
    }
  }

  void expect(Mark mark) {
    cursor.expect(mark);
  }

  /** Other rules give every history another meaning, so all users get a new set. */
  void changeRules(@Nullable Mark mark) {
    require(mark);
    rulesHaveChanged = true;
    drift(1);
  }

  void heardFrom(String user) {
    feeds.values().forEach(feed -> feed.heardFrom(user));
  }

  /**
   * Selects again after an impression. While there is room, that waits behind users with feedback.
   */
  void wasShownSomething(String user) {
    for (PersonalFeed feed : feeds.values()) {
      if (feed.hasRoom()) {
        feed.reconsider(user);
      } else {
        feed.heardFrom(user);
      }
    }
  }

  void erase(String user) {
    awaited.put(user, List.of());
    returns.put(user, Weigher.NEVER);
    feeds.values().forEach(feed -> feed.erase(user));
  }

  /** Returns when to be called again. */
  long advance(long time) {
    now = time;
    boolean awaitsTheView = cursor.awaitsTheView();
    view = cursor.advance(this);
    long next = Alarm.NEVER;
    if (view != null) {
      if (!view.rates().equals(rates)) {
        rates = view.rates();
        drift(Sweeps.SLIGHT_DRIFT);
      }
      if (itemChanges > 0) {
        drift((double) itemChanges / Math.max(1, size()));
        itemChanges = 0;
      }
      if (feeds.values().stream().allMatch(PersonalFeed::hasRoom)) {
        returns.advance(this::reconsider, now);
      }
    }
    for (PersonalFeed feed : feeds.values()) {
      if (view != null || feed.isDeleted()) {
        next = Math.min(next, feed.advance(now));
      } else {
        feed.stop();
      }
    }
    feeds.values().removeIf(PersonalFeed::isGone);
    cursor.save();
    long tick = now + Alarm.TICK_MILLIS;
    if (awaitsTheView || cursor.hasMoreToRead(view)) {
      return tick;
    }
    return view == null ? next : Math.min(next, Math.max(returns.nextAt(), tick));
  }

  boolean hasFeeds() {
    return !feeds.isEmpty();
  }

  /** Deletes what is stored, once the last feed has gone. */
  void delete() {
    returns.clear();
    cursor.delete();
  }

  void stop() {
    feeds.values().forEach(PersonalFeed::stop);
  }

  @Override
  public void itemChanged(ItemChange change) {
    itemChanges++;
    if (change.is(Aspect.ARRIVED)) {
      awaited.removeItem(change.id()).forEach(this::reconsider);
    }
    feeds.values().forEach(feed -> feed.itemChanged(change, now));
  }

  @Override
  public void neighboursChanged(String item) {
    feeds.values().forEach(feed -> feed.neighboursChanged(item));
  }

  @Override
  public void modelChanged(double share) {
    // After a change of rules, the model differs throughout even if its feedback is the same.
    drift(rulesHaveChanged ? 1 : Sweeps.SLIGHT_DRIFT + share);
    rulesHaveChanged = false;
  }

  @Override
  public void missedChanges() {
    feeds.values().forEach(PersonalFeed::sweepAtOnce);
  }

  /** Looks at the items in memory. Only a feed that is being advanced may. */
  <T> T read(Function<Catalog, T> reader) {
    return view().read(reader);
  }

  int size() {
    return view().itemCount();
  }

  StoredView stored() {
    return stored;
  }

  Recommender recommender(Options options) {
    Recommender base = view().recommender();
    Derived derived = recommenders.get(options);
    if (derived == null || !derived.base().equals(base)) {
      derived = new Derived(base, base.with(options));
      recommenders.put(options, derived);
    }
    return derived.own();
  }

  /** The user's history as it counts at this moment. */
  Profile profile(String user, Options options) {
    return Profile.of(history(user), view().appliedRules().under(options), now);
  }

  /**
   * Notes what will make a user's new set out of date: an item that arrives, or one that returns.
   */
  void served(String user, List<String> missing, long nextReturn) {
    awaited.put(user, awaited.users() < MOST_AWAITED ? missing : List.of());
    // Each feed may have a repeatAfter of its own, and all are reconsidered at the earliest time.
    returns.putIfEarlier(user, nextReturn);
  }

  /** The history with what the user has been shown, to choose a set from. */
  History historyAndExposure(String user) {
    return history(user).having(partition.timelines.exposure(new Key(name, user)));
  }

  History history(String user) {
    return partition.histories.get(new Key(name, user));
  }

  private LoadedView view() {
    return Objects.requireNonNull(view);
  }

  private void require(@Nullable Mark mark) {
    if (mark != null) {
      cursor.require(mark);
    }
  }

  private void reconsider(String user) {
    feeds.values().forEach(feed -> feed.reconsider(user));
  }

  private void drift(double share) {
    recommenders.clear();
    feeds.values().forEach(feed -> feed.drift(share));
  }
}
