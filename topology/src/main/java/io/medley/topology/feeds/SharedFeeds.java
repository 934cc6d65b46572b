package io.medley.topology.feeds;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.solvers.outcome.Rates;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.items.FeedItems;
import io.medley.topology.items.ShardContext;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.CatchUpThrottle;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.StoredFormat;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** A catalogue's feeds on its owner, each with the set that it shows to everybody. */
@Internal
public final class SharedFeeds {
  private final FeedItems items;
  private final Supplier<Rates> rates;
  private final ShardContext shard;
  private final LatestSnapshot snapshots;
  private final CatchUpThrottle.Rounds rounds;
  private final Map<String, SharedFeed> feeds = new LinkedHashMap<>();

  public SharedFeeds(FeedItems items, Supplier<Rates> rates, ShardContext shard) {
    this.rates = rates;
    this.items = items;
    this.shard = shard;
    snapshots = new LatestSnapshot(items::snapshot);
    rounds = shard.throttle().newRounds();
  }

  public void restore(Key key, CheckedRecord checked) {
    feeds.put(
        key.name(), new SharedFeed(key, checked, Trigger.RESTORE, items, rates, snapshots, shard));
  }

  /** Stores or deletes a definition, and returns whether that changes anything. */
  public boolean change(Key key, CheckedRecord checked) {
    SharedFeed old = feeds.get(key.name());
    if (checked.stored() == null) {
      if (old != null) {
        feeds.remove(key.name());
        shard.stores().putFeed(key, null);
        old.withdraw();
      }
      return old != null;
    } else if (old != null) {
      if (old.isDefinedAs(StoredFormat.FEED.read(checked.stored()))) {
        return false;
      }
      old.stop();
    }
    shard.stores().putFeed(key, checked);
    feeds.put(
        key.name(), new SharedFeed(key, checked, Trigger.FEED, items, rates, snapshots, shard));
    return true;
  }

  /** Notes that an item has left the catalogue, and returns whether it was a member of any set. */
  public boolean lose(String id, Trigger why) {
    boolean wasMember = false;
    for (SharedFeed feed : feeds.values()) {
      wasMember |= feed.lose(id, why);
    }
    return wasMember;
  }

  /** Notes that an item has changed, which may be a member of a set. */
  public void noteChange(String id) {
    for (SharedFeed feed : feeds.values()) {
      feed.noteChange(id);
    }
  }

  /**
   * Publishes what is ready, starts what is due, and returns when to be called again.
   *
   * @param revision grows with each change to the items
   */
  public long advance(long revision, long now) {
    long slowest = feeds.values().stream().mapToLong(SharedFeed::solveMillis).max().orElse(0);
    long nextRound = rounds.next(slowest, now);
    long next = Alarm.NEVER;
    for (SharedFeed feed : feeds.values()) {
      next = Math.min(next, feed.advance(revision, nextRound, now));
    }
    if (feeds.values().stream().noneMatch(SharedFeed::isSelecting)) {
      snapshots.release();
    }
    return next;
  }

  /** A view of the members of each feed's set. */
  public void forEachSet(BiConsumer<String, Set<String>> reader) {
    feeds.forEach((name, feed) -> reader.accept(name, feed.members()));
  }

  /** The version of each feed's set, which is 0 before its first. */
  public Map<String, Long> versions() {
    Map<String, Long> versions = new HashMap<>();
    feeds.forEach((name, feed) -> versions.put(name, feed.shownVersion()));
    return versions;
  }

  /** How many wait for a set because they are new or have lost a member. */
  public int owedAtOnce() {
    return (int) feeds.values().stream().filter(SharedFeed::isOwedAtOnce).count();
  }

  /** The names of those that also keep a set for each user. */
  public List<String> personal() {
    return namesOf(SharedFeed::isPersonal);
  }

  /** The names of those whose own options let items that a user has met return. */
  public List<String> repeating() {
    return namesOf(SharedFeed::repeats);
  }

  private List<String> namesOf(Predicate<SharedFeed> wanted) {
    return feeds.entrySet().stream()
        .filter(feed -> wanted.test(feed.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }

  public int count() {
    return feeds.size();
  }

  public void stop() {
    feeds.values().forEach(SharedFeed::stop);
  }
}
