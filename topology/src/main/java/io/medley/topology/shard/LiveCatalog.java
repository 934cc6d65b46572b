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
import io.medley.topology.items.FeedItems;
import io.medley.topology.items.HeldItems;
import io.medley.topology.items.ShardContext;
import io.medley.topology.learning.ModelTrainer;
import io.medley.topology.learning.StoredPairs;
import io.medley.topology.plan.Plan;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.plan.ToShard;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.shown.ShownCatalog;
import io.medley.topology.split.FirstPlan;
import io.medley.topology.store.StoredItem;
import io.medley.topology.store.StoredSettings;
import io.medley.topology.training.FormerHistories;
import io.medley.topology.training.GatheredFeedback;
import io.medley.topology.view.CatalogRequests.Progress;
import io.medley.topology.view.RequestIndex;

/** A catalogue that is whole on one shard, and its feeds, in memory and in step with the stores. */
@Internal
public final class LiveCatalog implements OwnedCatalog {
  private final String name;
  private final ShardContext shard;
  private final HeldItems held;
  private final LearnedCatalog items;
  private final WholeView view;
  private final ModelTrainer trainer;
  private final StoredPairs pairs;
  private final GatheredFeedback feedback;
  private final FormerHistories formerHistories;
  private final FeedItems feedItems;
  private final SharedFeeds feeds;
  private final ShownCatalog shown;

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
    pairs = new StoredPairs(shard.stores().pairs(name));
    view = new WholeView(name, held, pairs, shard);
    feedback = new GatheredFeedback(name, shard);
    formerHistories = new FormerHistories(name, pairs, shard.stores());
    trainer =
        new ModelTrainer(
            name,
            items,
            feedback,
            shard.stores().model(name),
            shard.pool(),
            shard.settings(),
            view.owner::changeModel);
    items.usePairs(shard.pairsForRequests().of(name, pairs));
    feedItems = held.asFeedItems();
    shown = shard.shown(name, items, view.owner);
    feeds = new SharedFeeds(feedItems, items::rates, shard);
  }

  public HeldItems held() {
    return held;
  }

  @Override
  public void restoreFeed(Key key, CheckedRecord checked) {
    feeds.restore(key, checked);
    view.owner.restoreFeed(key.name(), checked);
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
      view.owner.changeFeed(key.name(), checked);
      shown.feedChanged(key.name());
    }
    wakeAt = Math.min(wakeAt, now);
  }

  @Override
  public void followSettings(long now) {
    view.owner.changeSettings();
    readSettings();
    markChanged();
    trainer.afterChangeOfRules();
    wakeAt = Math.min(wakeAt, now);
  }

  @Override
  public void take(ToOwner message, long now) {
    if (message instanceof ToOwner.WholeWindows some) {
      some.windows().forEach(this::takeWindow);
    } else if (message instanceof ToOwner.OfImpressions news) {
      shown.take(news, now);
    } else {
      trainer.afterFeedback(feedback.take(message));
    }
    wakeAt = Math.min(wakeAt, now + Alarm.TICK_MILLIS);
  }

  /** Takes feedback that an earlier release sent to the owner, and that was still on its way. */
  void takeLateFeedback(Key user) {
    formerHistories.takeLateFeedback(user.name());
  }

  @Override
  public void advance(long now) {
    wakeAt = held.advance(now);
    if (shown.advance(now)) {
      markChanged();
    }
    wakeAt = Math.min(wakeAt, shown.wakeAt(now));
    if (held.embedding().feedsShouldWait(now)) {
      view.flush();
      return;
    }
    if (trainer.advance(now)) {
      markChanged();
    }
    feedback.useScale(items.appliedRules().scale());
    if (formerHistories.deleteSome()) {
      wakeAt = Math.min(wakeAt, now + Alarm.TICK_MILLIS);
    }
    wakeAt = Math.min(wakeAt, trainer.wakeAt(now));
    wakeAt = Math.min(wakeAt, view.advance(held.embedding().embedderOfQueries(), now));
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
        feeds.repeating(),
        false,
        view.owner.latestMark());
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
        embedding.problem(),
        trainer.report());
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
    return !exists()
        && !trainer.isNeeded()
        && !shown.isNeeded()
        && view.owner.stage() == Plan.Stage.NONE;
  }

  @Override
  public void stop() {
    stopAllButEmbedding();
    held.embedding().stop();
  }

  /** Ends this object's work, for a catalogue that is being split and whose items stay in use. */
  Plan handOver() {
    stopAllButEmbedding();
    view.owner.voidNeighbours();
    return FirstPlan.announce(name, held, view.owner.stage(), shard);
  }

  private void stopAllButEmbedding() {
    view.items.stop();
    feeds.stop();
    trainer.stop();
    shown.stop();
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the stream thread writes it.
  private void markChanged() {
    revision++;
  }

  private void takeWindow(ToShard.Window window) {
    if (pairs.put(window.item(), window.pseudonym(), window.window(), window.major())) {
      shard.pairsForRequests().changed(name, window.item());
      view.items.pairsChanged(window);
    }
  }

  private void readSettings() {
    StoredSettings settings = shard.stores().settings();
    hasSettings = settings.has(name);
    items.follow(CatalogRules.feedbackRules(settings.of(name)));
    held.embedding().follow(settings.of(name).getEmbed());
  }

  /** Passes each change on to the feeds, the view and the learner. */
  private final class ItemListener implements HeldItems.Listener {
    @Override
    public void changed(String id, Item item, HeldItems.Change change) {
      view.items.changed(id, item);
      feeds.noteChange(id);
      afterItemChange();
    }

    @Override
    public void removed(String id, Trigger why) {
      view.items.removed(id, why);
      afterItemChange();
      if (feeds.lose(id, why)) {
        wakeAt = 0;
      }
    }

    @Override
    public boolean hasFeedback() {
      return feedback.mayHaveAny();
    }

    @Override
    public void vectorChanged(String id) {
      view.items.changed(id);
      feeds.noteChange(id);
      afterItemChange();
    }

    @Override
    public void allVectorsChanged() {
      view.startOver();
      trainer.afterChangeOfRules();
      markChanged();
    }

    private void afterItemChange() {
      trainer.afterItemChanges(1);
      markChanged();
    }
  }
}
