package io.medley.topology.shard;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.topology.embedding.CatalogEmbedding;
import io.medley.topology.feeds.OwnedCatalog;
import io.medley.topology.feeds.SharedFeeds;
import io.medley.topology.intake.CatalogRules;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.items.CatalogCopier;
import io.medley.topology.items.FeedItems;
import io.medley.topology.items.HeldItems;
import io.medley.topology.items.ItemCopier;
import io.medley.topology.items.ShardContext;
import io.medley.topology.learning.FeedbackRecorder;
import io.medley.topology.learning.Histories;
import io.medley.topology.learning.ModelTrainer;
import io.medley.topology.learning.PairCounter;
import io.medley.topology.learning.StoredPairs;
import io.medley.topology.learning.WindowKeeper;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.StoredItem;
import io.medley.topology.store.StoredSettings;
import io.medley.topology.view.CatalogRequests.Progress;
import io.medley.topology.view.RequestIndex;
import org.jspecify.annotations.Nullable;

/** A catalogue that is whole on one shard, and its feeds, in memory and in step with the stores. */
@Internal
public final class LiveCatalog implements OwnedCatalog {
  private final String name;
  private final ShardContext shard;
  private final HeldItems held;
  private final LearnedCatalog items;
  private final ItemCopier itemCopier;
  private final CatalogCopier copier;
  private final ModelTrainer trainer;
  private final PairCounter pairs;
  private final FeedbackRecorder feedback;
  private final FeedItems feedItems;
  private final SharedFeeds feeds;

  // Each feed remembers the revision that it last saw, so an upsert touches none of them.
  private volatile long revision;
  private final RequestIndex requestIndex = new RequestIndex(this::revision, System::nanoTime);
  private long wakeAt;
  private boolean hasSettings;

  public LiveCatalog(String name, ShardContext shard) {
    this.name = name;
    this.shard = shard;
    held = new HeldItems(name, shard, new ItemListener());
    items = held.inMemory();
    readSettings();
    Histories histories = shard.stores().histories();
    StoredPairs storedPairs = new StoredPairs(shard.stores().pairs(name));
    itemCopier = new ItemCopier(name, held, storedPairs, shard);
    copier = new CatalogCopier(name, itemCopier, shard);
    trainer =
        new ModelTrainer(
            name,
            items,
            histories.inputOf(name),
            shard.stores().model(name),
            shard.pool(),
            shard.settings(),
            copier::model);
    pairs =
        new PairCounter(
            name,
            histories,
            storedPairs,
            items.appliedRules(),
            WindowKeeper.in(storedPairs, this::pairsChanged));
    items.usePairs(shard.pairsForRequests().of(name, storedPairs));
    feedback = new FeedbackRecorder(histories, pairs, trainer::afterFeedback);
    feedItems = held.asFeedItems();
    feeds = new SharedFeeds(feedItems, shard);
  }

  public HeldItems held() {
    return held;
  }

  @Override
  public void restoreFeed(Key key, CheckedRecord checked) {
    feeds.restore(key, checked);
    copier.restoreFeed(key, checked);
  }

  public void changeItem(Key key, CheckedRecord checked, long readAt, long now) {
    if (checked.kind() == CheckedRecord.Kind.PATCH) {
      held.patch(key.name(), checked, readAt, now);
    } else {
      StoredItem entry = new StoredItem(checked.stamp(readAt), checked.stored());
      String refusal = held.write(key.name(), entry, now);
      if (refusal != null) {
        shard.outbox().deadLetter(checked.origin(), refusal);
      }
    }
    wakeAt = Math.min(wakeAt, now + Alarm.TICK_MILLIS);
  }

  @Override
  public void changeFeed(Key key, CheckedRecord checked, long now) {
    if (feeds.change(key, checked)) {
      copier.feed(key, checked);
    }
    wakeAt = Math.min(wakeAt, now);
  }

  @Override
  public void followSettings(long now) {
    readSettings();
    markChanged();
    trainer.afterChangeOfRules();
    wakeAt = Math.min(wakeAt, now);
  }

  /** Null erases the user. */
  public void takeFeedback(Key user, byte @Nullable [] reaction, long now) {
    feedback.take(user, reaction, items.rules());
    wakeAt = Math.min(wakeAt, now + Alarm.TICK_MILLIS);
  }

  @Override
  public void advance(long now) {
    wakeAt = held.advance(now);
    if (held.embedding().feedsShouldWait(now)) {
      return;
    }
    if (trainer.advance(now)) {
      markChanged();
    }
    pairs.advance(items.appliedRules(), now);
    wakeAt = Math.min(wakeAt, pairs.wakeAt(now));
    wakeAt = Math.min(wakeAt, Math.min(trainer.wakeAt(now), copier.advance(now)));
    wakeAt = Math.min(wakeAt, feeds.advance(revision, now));
    requestIndex.dropIfUseless();
  }

  @Override
  public long wakeAt() {
    return wakeAt;
  }

  /** Any thread may ask. */
  public long revision() {
    return revision;
  }

  public RequestIndex requestIndex() {
    return requestIndex;
  }

  public RequestIndex.Taken takeForRequests() {
    return new RequestIndex.Taken(items.recommender(Options.builder().build()), revision);
  }

  @Override
  public Progress progress() {
    CatalogEmbedding embedding = held.embedding();
    int owed = feeds.owedAtOnce() + (embedding.problem() == null ? embedding.waiting() : 0);
    boolean repeats = items.rules().repeatAfter() != null;
    return new Progress(
        revision,
        requestIndex.oldestServed(),
        owed,
        feeds.versions(),
        feeds.personal(),
        repeats,
        false);
  }

  @Override
  public Summary summary() {
    CatalogEmbedding embedding = held.embedding();
    return new Summary(
        held.size(),
        items.sent().dimension(),
        feeds.count(),
        embedding.model(),
        embedding.waiting(),
        embedding.problem());
  }

  @Override
  public FeedItems feedItems() {
    return feedItems;
  }

  @Override
  public boolean exists() {
    return feeds.count() > 0 || held.size() > 0 || hasSettings;
  }

  @Override
  public boolean isEmpty() {
    return !exists() && !trainer.isNeeded();
  }

  @Override
  public void stop() {
    stopAllButEmbedding();
    held.embedding().stop();
  }

  /** Ends this object's work, for a catalogue that is being split and whose items stay in use. */
  public void stopAllButEmbedding() {
    itemCopier.stop();
    feeds.stop();
    trainer.stop();
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the stream thread writes it.
  private void markChanged() {
    revision++;
  }

  private void pairsChanged(String item, boolean major) {
    shard.pairsForRequests().changed(name, item);
    itemCopier.pairsChanged(item, major);
  }

  private void readSettings() {
    StoredSettings settings = shard.stores().settings();
    hasSettings = settings.has(name);
    items.follow(CatalogRules.feedbackRules(settings.of(name)));
    held.embedding().follow(settings.of(name).getEmbed());
  }

  /** Passes each change on to the feeds, the copies and the learner. */
  private final class ItemListener implements HeldItems.Listener {
    @Override
    public void changed(String id, Item item, HeldItems.Change change) {
      itemCopier.changed(id, item);
      feeds.noteChange(id);
      afterItemChange();
    }

    @Override
    public void removed(String id, Trigger why) {
      itemCopier.removed(id, why);
      afterItemChange();
      if (feeds.lose(id, why)) {
        wakeAt = 0;
      }
    }

    @Override
    public boolean hasFeedback() {
      return shard.stores().histories().anyIn(name);
    }

    @Override
    public void vectorChanged(String id) {
      itemCopier.changed(id);
      feeds.noteChange(id);
      afterItemChange();
    }

    @Override
    public void allVectorsChanged() {
      copier.startOver();
      trainer.afterChangeOfRules();
      markChanged();
    }

    private void afterItemChange() {
      trainer.afterItemChanges(1);
      markChanged();
    }
  }
}
