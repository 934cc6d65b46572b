package io.medley.topology.split;

import io.medley.schemas.Feed;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.limits.Backoff;
import io.medley.solvers.selection.Lapse;
import io.medley.solvers.selection.ShardOffer;
import io.medley.topology.Conversions;
import io.medley.topology.feeds.LatestSnapshot;
import io.medley.topology.items.HeldItems;
import io.medley.topology.plan.ToShard;
import io.medley.topology.store.StoredFormat;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which of a shard's items the owner should have: the shard's part of the audience, its candidates
 * for each feed, and the items that feeds name or show. This is the first round of a selection.
 */
final class Offers {
  private static final long MILLIS_BETWEEN_AUDIENCES = 50;

  /** The pause after a round of offers, by the time that they took together. */
  private static final Backoff REST = Backoff.times(10).atMost(10_000);

  /** A feed's offer, the ids that its options name, and when the offer lapses. */
  private record ForFeed(List<String> named, Offer offer, Latest latest) {}

  /** What a solver thread found out when it last made an offer. */
  private static final class Latest {
    private volatile Lapse lapse = Lapse.NEVER;
  }

  private final PartContext part;
  private final HeldItems held;
  private final LatestSnapshot snapshots = new LatestSnapshot(this::snapshot);
  private final WantedIds wanted;
  private final Map<String, ForFeed> feeds = new LinkedHashMap<>();
  private final Map<String, Set<String>> members = new HashMap<>();
  private final Offer audience;

  /** Changes to the sample wait here for their last, as a part of it would make other offers. */
  private final List<ToShard.SampleVector> arriving = new ArrayList<>();

  private Catalog sample = new Catalog();
  private volatile boolean hasSample;
  private int catalogSize;
  private volatile int shards = 1;
  private long lastRoundAt;

  /** These count the changes to anything that an offer reads, and to which items are held. */
  private long revision;

  private long membership;

  /** The same counts at the last change of layout; what was chosen before it does not count. */
  private long revisionOfLayout;

  private long membershipOfLayout;

  Offers(PartContext part, HeldItems held, WantedIds wanted) {
    this.part = part;
    this.held = held;
    this.wanted = wanted;
    audience =
        new Offer(
            part,
            WantedIds.NO_FEED,
            MILLIS_BETWEEN_AUDIENCES,
            () -> snapshots.get().snapshot().sampleIds(share()),
            wanted);
  }

  void followLayout(int newShards) {
    shards = newShards;
    revisionOfLayout = ++revision;
    membershipOfLayout = ++membership;
    audience.hurry();
    feeds.values().forEach(feed -> feed.offer().hurry());
  }

  /** Forgets all that the owner has said. */
  void clear() {
    List.copyOf(feeds.keySet()).forEach(this::withdraw);
    members.values().forEach(ids -> wanted.replace(WantedIds.NO_FEED, ids, List.of()));
    members.clear();
    arriving.clear();
    sample = new Catalog();
    hasSample = false;
  }

  void want(ToShard.OfferWanted asked) {
    withdraw(asked.token());
    if (asked.feed() != null) {
      Feed feed = StoredFormat.FEED.read(asked.feed());
      Options options = Conversions.options(feed);
      List<String> named =
          Stream.concat(options.pins().stream(), options.exclusions().stream()).toList();
      wanted.replace(asked.token(), List.of(), named);
      long interval = Conversions.interval(feed).toMillis();
      Latest latest = new Latest();
      feeds.put(
          asked.token(),
          new ForFeed(
              named,
              new Offer(part, asked.token(), interval, () -> choose(options, latest), wanted),
              latest));
    }
  }

  void noteMembers(ToShard.Members set) {
    wanted.replace(WantedIds.NO_FEED, members.getOrDefault(set.feed(), Set.of()), set.ids());
    members.compute(set.feed(), (feed, old) -> set.ids().isEmpty() ? null : Set.copyOf(set.ids()));
  }

  /** Whether a published set holds the item. */
  boolean isMember(String id) {
    return members.values().stream().anyMatch(ids -> ids.contains(id));
  }

  void takeSample(ToShard.SampleChanges changes) {
    arriving.addAll(changes.vectors());
    if (changes.moreFollow()) {
      return;
    }
    catalogSize = changes.catalogSize();
    for (ToShard.SampleVector vector : arriving) {
      if (vector.features() == null) {
        sample.remove(vector.id());
      } else {
        if (sample.dimension() != vector.features().length) {
          sample = new Catalog();
        }
        sample.put(CatalogItem.of(vector.id(), List.of(), vector.features()));
      }
    }
    arriving.clear();
    hasSample = sample.size() > 0;
    revision++;
  }

  long revision() {
    return revision;
  }

  /** An item, a vector or the model has changed. */
  void markChanged() {
    revision++;
  }

  /** An item has come or gone. */
  void markCameOrWent(String id, boolean deleted) {
    revision++;
    membership++;
    if (deleted) {
      feeds.values().forEach(feed -> feed.offer().lose(id));
    }
  }

  /** Collects and starts jobs, and returns when to be called again. */
  long advance(long now) {
    // Offers that start together share one snapshot, and one update of its statistics.
    long took = feeds.values().stream().mapToLong(feed -> feed.offer().lastTookMillis()).sum();
    long nextRound = lastRoundAt + REST.after(took);
    Runnable startRound =
        () -> {
          snapshots.take(now);
          lastRoundAt = now;
        };
    long next = audience.advance(membership, 0, () -> snapshots.take(now), now);
    boolean canChoose = !needsChoice(held.size()) || hasSample;
    for (ForFeed feed : feeds.values()) {
      if (feed.latest().lapse.hasCome(now)) {
        feed.latest().lapse = Lapse.NEVER;
        revision++;
      }
    }
    for (ForFeed feed : feeds.values()) {
      if (canChoose || feed.offer().isRunning()) {
        next = Math.min(next, feed.offer().advance(revision, nextRound, startRound, now));
      }
      next = Math.min(next, feed.latest().lapse.at());
    }
    if (!audience.isRunning()
        && feeds.values().stream().noneMatch(feed -> feed.offer().isRunning())) {
      snapshots.release();
    }
    return next;
  }

  /** A mark of the items that are held now, for {@link #audienceHasSeen}. */
  long membership() {
    return membership;
  }

  boolean audienceHasSeen(long mark) {
    return audience.hasSeen(Math.max(mark, membershipOfLayout));
  }

  /** The tokens of the feeds that have their offer. */
  Set<String> made() {
    return feeds.entrySet().stream()
        .filter(feed -> feed.getValue().offer().hasSeen(revisionOfLayout))
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }

  void stop() {
    clear();
    audience.withdraw();
  }

  private void withdraw(String token) {
    ForFeed old = feeds.remove(token);
    if (old != null) {
      old.offer().withdraw();
      wanted.replace(token, old.named(), List.of());
    }
  }

  private int share() {
    return ShardOffer.shareOfAudience(part.shard().settings().audienceLimit(), shards);
  }

  /**
   * While all shards are small, the owner chooses among all their items, and sends no sample. A
   * lone shard's owner reads them directly.
   */
  private boolean needsChoice(int items) {
    return shards > 1 && (items > share() || hasSample);
  }

  /** Runs on a solver thread. */
  private Collection<String> choose(Options options, Latest latest) {
    LatestSnapshot.Taken taken = snapshots.get();
    if (!needsChoice(taken.snapshot().size())) {
      return List.of();
    }
    Set<String> ids = ShardOffer.of(taken.snapshot(), options, taken.at());
    latest.lapse = Lapse.of(taken.snapshot(), options, taken.at());
    return ids;
  }

  private Snapshot snapshot() {
    Snapshot own = held.inMemory().snapshot();
    // The two differ for a moment when the catalogue changes its embedder.
    boolean comparable = sample.size() > 0 && sample.dimension() == own.dimension();
    return comparable ? own.shardOf(catalogSize, sample.snapshot()) : own;
  }
}
