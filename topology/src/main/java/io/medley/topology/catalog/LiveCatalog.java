package io.medley.topology.catalog;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.topology.Conversions;
import io.medley.topology.catalog.CatalogRequests.Progress;
import io.medley.topology.embedding.CatalogEmbedding;
import io.medley.topology.intake.CatalogRules;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.learning.FeedbackRecorder;
import io.medley.topology.learning.ModelTrainer;
import io.medley.topology.learning.PairCounter;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.CatchUpThrottle;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.store.StoredSettings;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A catalogue and its feeds in memory, kept in step with the stores. */
@Internal
public final class LiveCatalog {
  private final String name;
  private final ShardContext shard;
  private final LearnedCatalog items;
  private final CatalogEmbedding embedding;
  private final CatalogCopier copier;
  private final ModelTrainer trainer;
  private final PairCounter pairs;
  private final FeedbackRecorder feedback;
  private final LatestSnapshot snapshots;
  private final CatchUpThrottle.Rounds rounds;
  private final Map<String, SharedFeed> feeds = new LinkedHashMap<>();

  // Each feed remembers the revision that it last saw, so an upsert touches none of them.
  private volatile long revision;

  private final RequestIndex requestIndex = new RequestIndex(this::revision, System::nanoTime);

  private long wakeAt;
  private boolean hasSettings;

  LiveCatalog(String name, ShardContext shard) {
    this.name = name;
    this.shard = shard;
    this.items = new LearnedCatalog(shard.settings().audienceLimit());
    this.embedding =
        new CatalogEmbedding(
            name,
            items,
            shard.stores().itemsOf(name),
            shard.stores().vectors(),
            shard.embedders(),
            new EmbeddingOwner());
    followSettings();
    this.copier = new CatalogCopier(name, items.sent(), shard);
    this.trainer =
        new ModelTrainer(
            name,
            items,
            shard.stores().histories(),
            shard.stores().model(name),
            shard.pool(),
            shard.settings(),
            copier::model);
    this.pairs =
        new PairCounter(
            name,
            shard.stores().histories(),
            shard.stores().pairs(name),
            items.appliedRules(),
            this::pairsChanged);
    items.usePairs(shard.pairsForRequests().of(name, shard.stores().pairs(name)));
    this.feedback = new FeedbackRecorder(shard.stores().histories(), pairs, trainer);
    this.snapshots = new LatestSnapshot(items);
    this.rounds = shard.throttle().newRounds();
  }

  public void restoreItem(Key key, Item item) {
    embedding.restore(key.name(), item);
  }

  public void restoreFeed(Key key, CheckedRecord checked) {
    feeds.put(
        key.name(), new SharedFeed(key, checked, Trigger.RESTORE, items.sent(), snapshots, shard));
    copier.restoreFeed(key, checked);
  }

  public void changeItem(Key key, CheckedRecord checked, long now) {
    byte[] stored = checked.stored();
    if (stored == null) {
      remove(key, Trigger.ITEM_DELETED, now);
      return;
    }
    Item sent = StoredFormat.ITEM.read(stored);
    CatalogItem item = Conversions.catalogItem(key.name(), sent);
    if (item.expiresAt() != null && item.expiresAt().toEpochMilli() <= now) {
      remove(key, Trigger.ITEM_EXPIRED, now);
      return;
    }
    try {
      embedding.put(item, sent);
    } catch (IllegalArgumentException wrongDimension) {
      shard.outbox().deadLetter(checked.origin(), String.valueOf(wrongDimension.getMessage()));
      return;
    }
    shard.stores().putItem(key, stored);
    copier.item(key, stored);
    trainer.afterItemChange();
    markChanged();
    wakeAt = Math.min(wakeAt, now + Alarm.TICK_MILLIS);
  }

  public void changeFeed(Key key, CheckedRecord checked, long now) {
    SharedFeed old = feeds.get(key.name());
    if (checked.stored() == null) {
      if (old != null) {
        feeds.remove(key.name());
        shard.stores().putFeed(key, null);
        old.withdraw();
        copier.feed(key, checked);
      }
    } else if (old == null || !old.isDefinedAs(StoredFormat.FEED.read(checked.stored()))) {
      if (old != null) {
        old.stop();
      }
      shard.stores().putFeed(key, checked);
      feeds.put(
          key.name(), new SharedFeed(key, checked, Trigger.FEED, items.sent(), snapshots, shard));
      copier.feed(key, checked);
    }
    wakeAt = Math.min(wakeAt, now);
  }

  /** Null goes back to the defaults. */
  void changeSettings(byte @Nullable [] stored, long now) {
    if (shard.stores().settings().put(name, stored)) {
      followSettings();
      copier.settings(stored);
      markChanged();
      trainer.afterChangeOfRules();
      wakeAt = Math.min(wakeAt, now);
    }
  }

  void takeFeedback(Key user, CheckedRecord checked, long now) {
    feedback.take(user, checked.stored(), items.rules());
    wakeAt = Math.min(wakeAt, now + Alarm.TICK_MILLIS);
  }

  /** Drops what has expired, publishes what is ready and starts what is due. */
  public void advance(long now) {
    for (String id : items.removeExpired(Instant.ofEpochMilli(now))) {
      forget(new Key(name, id), Trigger.ITEM_EXPIRED, now);
    }
    Instant expiry = items.sent().nextExpiry();
    wakeAt = Objects.requireNonNullElse(expiry, Instant.ofEpochMilli(Alarm.NEVER)).toEpochMilli();
    long nextVectors = embedding.advance(now);
    wakeAt = Math.min(wakeAt, nextVectors);
    if (embedding.feedsShouldWait(now)) {
      return;
    }
    if (trainer.advance(now)) {
      markChanged();
    }
    pairs.advance(items.appliedRules());
    wakeAt = Math.min(wakeAt, pairs.wakeAt(now));
    wakeAt = Math.min(wakeAt, Math.min(trainer.wakeAt(now), copier.advance(now)));
    long slowest = feeds.values().stream().mapToLong(SharedFeed::solveMillis).max().orElse(0);
    long nextRound = rounds.next(slowest, now);
    for (SharedFeed feed : feeds.values()) {
      wakeAt = Math.min(wakeAt, feed.advance(revision, nextRound, now));
    }
    if (feeds.values().stream().noneMatch(SharedFeed::isSelecting)) {
      snapshots.release();
    }
    requestIndex.dropIfUseless();
  }

  /** When {@link #advance} next has something to do. */
  long wakeAt() {
    return wakeAt;
  }

  public Snapshot snapshot() {
    return items.snapshot();
  }

  /** Any thread may ask. */
  long revision() {
    return revision;
  }

  RequestIndex requestIndex() {
    return requestIndex;
  }

  RequestIndex.Taken takeForRequests() {
    return new RequestIndex.Taken(items.recommender(Options.builder().build()), revision);
  }

  public Progress progress() {
    Map<String, Long> versions = new HashMap<>();
    feeds.forEach((feedName, feed) -> versions.put(feedName, feed.shownVersion()));
    int owedSets = (int) feeds.values().stream().filter(SharedFeed::isOwedAtOnce).count();
    return new Progress(
        revision,
        requestIndex.oldestServed(),
        owedSets + (embedding.problem() == null ? embedding.waiting() : 0),
        versions,
        feeds.keySet().stream()
            .filter(feedName -> Objects.requireNonNull(feeds.get(feedName)).isPersonal())
            .toList(),
        items.rules().repeatAfter() != null);
  }

  public String name() {
    return name;
  }

  public int itemCount() {
    return items.sent().size();
  }

  public int dimension() {
    return items.sent().dimension();
  }

  /** How the items without features get them. */
  public CatalogEmbedding embedding() {
    return embedding;
  }

  public int feedCount() {
    return feeds.size();
  }

  /** Whether it has an item, a feed or settings. */
  public boolean exists() {
    return !feeds.isEmpty() || items.sent().size() > 0 || hasSettings;
  }

  /** Whether it can be dropped from memory. */
  public boolean isEmpty() {
    return !exists() && !trainer.isNeeded();
  }

  public void stop() {
    copier.stop();
    feeds.values().forEach(SharedFeed::stop);
    trainer.stop();
    embedding.stop();
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the stream thread writes it.
  private void markChanged() {
    revision++;
  }

  private void pairsChanged(String item, boolean major) {
    shard.pairsForRequests().changed(name, item);
    copier.pairsChanged(item, major);
  }

  private void followSettings() {
    StoredSettings settings = shard.stores().settings();
    hasSettings = settings.has(name);
    items.follow(CatalogRules.feedbackRules(settings.of(name)));
    embedding.follow(settings.of(name).getEmbed());
  }

  private void remove(Key key, Trigger why, long now) {
    if (items.sent().contains(key.name())) {
      items.remove(key.name());
      forget(key, why, now);
    }
  }

  private void forget(Key key, Trigger why, long now) {
    shard.stores().putItem(key, null);
    embedding.forget(key.name());
    copier.removal(key, why);
    trainer.afterItemChange();
    markChanged();
    wakeAt = Math.min(wakeAt, now + Alarm.TICK_MILLIS);
    for (SharedFeed feed : feeds.values()) {
      if (feed.lose(key.name(), why)) {
        wakeAt = Math.min(wakeAt, now);
      }
    }
  }

  /** Passes a change of vectors on to the feeds, the copies and the learner. */
  private final class EmbeddingOwner implements CatalogEmbedding.Owner {
    @Override
    public boolean hasFeedback() {
      return shard.stores().histories().anyIn(name);
    }

    @Override
    public void vectorChanged(String id) {
      copier.vector(new Key(name, id));
      trainer.afterItemChange();
      markChanged();
    }

    @Override
    public void allVectorsChanged() {
      copier.startOver();
      trainer.afterChangeOfRules();
      markChanged();
    }
  }
}
