package io.medley.topology.split;

import io.medley.schemas.Feed;
import io.medley.solvers.Options;
import io.medley.solvers.ShardOffer;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import io.medley.topology.Conversions;
import io.medley.topology.catalog.HeldItems;
import io.medley.topology.catalog.LatestSnapshot;
import io.medley.topology.plan.ToShard;
import io.medley.topology.schedule.CatchUpThrottle;
import io.medley.topology.store.StoredFormat;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Which of a shard's items the owner should have: the shard's part of the audience, its candidates
 * for each feed, and the items that feeds name or show. This is the first round of a selection.
 */
final class Offers {
  private static final long MILLIS_BETWEEN_AUDIENCES = 50;

  private record ForFeed(Options options, Offer offer) {}

  private final PartContext part;
  private final HeldItems held;
  private final LatestSnapshot snapshots = new LatestSnapshot(this::snapshot);
  private final CatchUpThrottle.Rounds rounds;
  private final Map<String, ForFeed> feeds = new LinkedHashMap<>();
  private final Map<String, List<String>> members = new HashMap<>();
  private final Offer audience;
  private Catalog sample = new Catalog();
  private int catalogSize;
  private volatile int shards = 1;
  private boolean changed = true;

  /** These count the changes to anything that an offer reads, and to which items are held. */
  private long revision;

  private long membership;

  /** The same counts at the last change of layout; what was chosen before it does not count. */
  private long revisionOfLayout;

  private long membershipOfLayout;

  Offers(PartContext part, HeldItems held) {
    this.part = part;
    this.held = held;
    rounds = part.shard().throttle().newRounds();
    audience =
        new Offer(
            part,
            MILLIS_BETWEEN_AUDIENCES,
            () -> snapshots.get().snapshot().sampleIds(share()),
            () -> changed = true);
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
    feeds.values().forEach(feed -> feed.offer().stop());
    feeds.clear();
    members.clear();
    sample = new Catalog();
    changed = true;
  }

  void want(ToShard.OfferWanted wanted) {
    ForFeed old = feeds.remove(wanted.token());
    if (old != null) {
      old.offer().stop();
    }
    if (wanted.feed() != null) {
      Feed feed = StoredFormat.FEED.read(wanted.feed());
      Options options = Conversions.options(feed);
      Offer offer =
          new Offer(
              part,
              Conversions.interval(feed).toMillis(),
              () -> choose(options),
              () -> changed = true);
      feeds.put(wanted.token(), new ForFeed(options, offer));
    }
    changed = true;
  }

  void noteMembers(ToShard.Members set) {
    members.compute(set.feed(), (feed, old) -> set.ids().isEmpty() ? null : set.ids());
    changed = true;
  }

  void takeSample(ToShard.SampleChanges changes) {
    catalogSize = changes.catalogSize();
    for (ToShard.SampleVector vector : changes.vectors()) {
      if (vector.features() == null) {
        sample.remove(vector.id());
      } else {
        if (sample.dimension() != vector.features().length) {
          sample = new Catalog();
        }
        sample.put(CatalogItem.of(vector.id(), List.of(), vector.features()));
      }
    }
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
    long slowest =
        feeds.values().stream().mapToLong(feed -> feed.offer().lastTookMillis()).max().orElse(0);
    long nextRound = rounds.next(Math.max(slowest, audience.lastTookMillis()), now);
    Runnable takeSnapshot = () -> snapshots.take(now);
    long next = audience.advance(membership, nextRound, takeSnapshot, now);
    boolean canChoose = !needsChoice(held.size()) || sample.size() > 0;
    for (ForFeed feed : feeds.values()) {
      if (canChoose || feed.offer().isRunning()) {
        next = Math.min(next, feed.offer().advance(revision, nextRound, takeSnapshot, now));
      }
    }
    if (!audience.isRunning()
        && feeds.values().stream().noneMatch(feed -> feed.offer().isRunning())) {
      snapshots.release();
    }
    return next;
  }

  /** Whether {@link #takeIds} may give other ids than it last did. */
  boolean hasChanged() {
    return changed;
  }

  /** All the ids, of which this shard may hold only some. */
  Set<String> takeIds() {
    changed = false;
    Set<String> ids = new HashSet<>(audience.ids());
    members.values().forEach(ids::addAll);
    for (ForFeed feed : feeds.values()) {
      ids.addAll(feed.offer().ids());
      ids.addAll(feed.options().pins());
      ids.addAll(feed.options().exclusions());
    }
    return ids;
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
    audience.stop();
  }

  private int share() {
    return ShardOffer.shareOfAudience(part.shard().settings().audienceLimit(), shards);
  }

  /** A small shard gives all its items as audience, and a lone one's owner reads them directly. */
  private boolean needsChoice(int items) {
    return shards > 1 && items > share();
  }

  /** Runs on a solver thread. */
  private Collection<String> choose(Options options) {
    Snapshot items = snapshots.get().snapshot();
    return needsChoice(items.size()) ? ShardOffer.of(items, options) : List.of();
  }

  private Snapshot snapshot() {
    Snapshot own = held.inMemory().snapshot();
    // The two differ for a moment when the catalogue changes its embedder.
    boolean comparable = sample.size() > 0 && sample.dimension() == own.dimension();
    return comparable ? own.shardOf(catalogSize, sample.snapshot()) : own;
  }
}
