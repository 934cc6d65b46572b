package io.medley.topology.split;

import io.medley.schemas.Feed;
import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.topology.embedding.VectorShape;
import io.medley.topology.feeds.OwnedCatalog;
import io.medley.topology.feeds.SharedFeeds;
import io.medley.topology.intake.CatalogRules;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.items.FeedItems;
import io.medley.topology.items.ShardContext;
import io.medley.topology.items.ViewOwner;
import io.medley.topology.learning.ModelTrainer;
import io.medley.topology.plan.Plan;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.plan.ToOwner.Holdings;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.shown.ShownCatalog;
import io.medley.topology.store.StoreWalk;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.store.StoredSettings;
import io.medley.topology.training.GatheredFeedback;
import io.medley.topology.view.CatalogRequests.Progress;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A split catalogue on its owner. The owner has the feeds, the plan and the model. It chooses each
 * set from what the shards offer, and publishes it; of the items and the events it sees only a
 * sample.
 */
@Internal
public final class SplitCatalog implements OwnedCatalog {
  /** Request threads cannot wake the stream thread, so it looks this often for what they want. */
  private static final long LOOK_MILLIS = 250;

  /** A view that only requests need is kept this long after the last of them. */
  private static final long REQUESTED_MILLIS = Duration.ofDays(1).toMillis();

  private final PartContext part;
  private final CatalogPart ownPart;
  private final ShardReports reports;
  private final Pings pings;
  private final Planner planner;
  private final OfferedItems offered;
  private final OfferRequests offerRequests;
  private final SecondRound secondRound;
  private final SharedFeeds feeds;
  private final ShownCatalog shown;
  private final ViewOwner view;
  private final GatheredFeedback feedback;
  private final ModelTrainer trainer;

  /** What the catalogue kept here while it was whole. */
  private final List<StoreWalk> leftovers;

  private boolean hasSettings;

  /** Whether every shard has been told what to offer under the current plan. */
  private boolean briefed;

  private long wakeAt;
  private volatile boolean requested;
  private long requestedUntil;

  /** Carries on with the plan that the owner has stored. */
  public SplitCatalog(String name, CatalogPart ownPart, ShardContext shard) {
    this.ownPart = ownPart;
    part = PartContext.of(name, shard);
    reports = new ShardReports(part);
    pings = new Pings(part);
    planner =
        new Planner(part, reports, Objects.requireNonNull(Planner.stored(shard.stores(), name)));
    offered = new OfferedItems(shard.settings().audienceLimit());
    offerRequests = new OfferRequests(part);
    secondRound = new SecondRound(offered, reports, offerRequests, planner, ownPart.held());
    feeds = new SharedFeeds(secondRound, () -> offered.inMemory().rates(), shard);
    view = new ViewOwner(name, ownPart.viewWriter, shard);
    feedback = new GatheredFeedback(name, shard);
    shown = shard.shown(name, offered.inMemory(), view);
    readSettings();
    trainer =
        new ModelTrainer(
            name,
            offered.inMemory(),
            feedback,
            shard.stores().model(name),
            shard.pool(),
            shard.settings(),
            this::sendModel);
    leftovers =
        List.of(
            new StoreWalk(shard.stores().formerHistories(name)),
            new StoreWalk(shard.stores().pairs(name)));
  }

  /** Any thread may ask. */
  public Plan plan() {
    return planner.plan();
  }

  /** Has every instance keep a view of the catalogue, to answer requests. Any thread may call. */
  public void expectRequests() {
    requested = true;
  }

  /** Whether it {@link #exists} or has feedback. It keeps its plan even when it does neither. */
  public boolean holdsAnything() {
    return exists() || !isSettled() || trainer.isNeeded() || shown.isNeeded();
  }

  /** Whether every item is on its shard. */
  public boolean isSettled() {
    return reports.areSettled(plan());
  }

  /** Whether every shard that may hold items has said how many. */
  public boolean hasHeardFromAll() {
    return reports.areComplete(plan());
  }

  /** Asks the shards for their offers for these feeds, and returns whether all have come. */
  public boolean hasOffersFor(List<Feed> previews) {
    List<String> tokens =
        reports.needOffers(plan())
            ? previews.stream()
                .map(feed -> offerRequests.preview(StoredFormat.FEED.write(feed)))
                .toList()
            : List.of();
    return reports.gap(plan(), tokens) == null;
  }

  /** As {@link FeedItems#offeredFor}, for a feed that is tried out. */
  public @Nullable Set<String> offeredFor(Feed preview) {
    return secondRound.offeredUnder(OfferRequests.tokenOf(StoredFormat.FEED.write(preview)));
  }

  @Override
  public void restoreFeed(Key key, CheckedRecord checked) {
    offerRequests.define(key.name(), checked.stored());
    feeds.restore(key, checked);
    view.restoreFeed(key.name(), checked);
  }

  @Override
  public void changeFeed(Key key, CheckedRecord checked, long now) {
    if (feeds.change(key, checked)) {
      offerRequests.define(key.name(), checked.stored());
      secondRound.forget(key.name());
      view.changeFeed(key.name(), checked);
      shown.feedChanged(key.name());
    }
    wakeAt = 0;
  }

  @Override
  public void followSettings(long now) {
    view.changeSettings();
    readSettings();
    trainer.afterChangeOfRules();
    if (planner.follow(part.shard().stores().settings().of(part.catalog()))) {
      part.modelToShards(plan().shards(), part.shard().stores().model(part.catalog()).parts());
      briefed = false;
    }
    wakeAt = 0;
  }

  @Override
  public void take(ToOwner message, long now) {
    wakeAt = Math.min(wakeAt, now + Alarm.TICK_MILLIS);
    if (message instanceof ToOwner.Departures departures) {
      departures.items().forEach(this::lose);
    } else if (message instanceof ToOwner.Contribution contribution) {
      if (reports.isReporting(contribution.shard())) {
        trainer.afterItemChanges(offered.take(contribution, plan().shape()));
        contribution.items().forEach(one -> feeds.noteChange(one.id()));
      }
    } else if (message instanceof ToOwner.Status status) {
      if (reports.isReporting(status.shard())) {
        takeStatus(status);
      }
    } else if (message instanceof ToOwner.ReportBegins begins) {
      reports.begin(begins.shard());
      offered.disown(begins.shard());
    } else if (message instanceof ToOwner.OfImpressions news) {
      shown.take(news, now);
    } else if (message instanceof ToOwner.Started started) {
      if (briefed) {
        offerRequests.brief(started.shard(), plan());
      }
    } else {
      // Windows that were sent while the catalogue was whole are dropped here, and counted again.
      trainer.afterFeedback(feedback.take(message));
    }
  }

  @Override
  public void advance(long now) {
    advancePlan(now);
    offerRequests.updateFeeds(briefed ? plan().shards() : 0, now);
    if (!briefed) {
      offerRequests.updateMembers(feeds, 0);
      briefed = true;
      IntStream.range(0, part.partitions()).forEach(shard -> offerRequests.brief(shard, plan()));
    }
    long next = offerRequests.updateSample(offered, reports, plan(), now);
    if (reports.gap(plan(), offerRequests.tokens()) == null) {
      trainer.afterItemChanges(offered.removeUnclaimed(offerRequests::isMember));
    }
    if (reports.gap(plan(), List.of()) == null) {
      if (trainer.advance(now)) {
        offered.markChanged();
      }
      next = Math.min(next, trainer.wakeAt(now));
    }
    if (shown.advance(now)) {
      offered.markChanged();
    }
    next = Math.min(next, shown.wakeAt(now));
    long ownChanges = secondRound.isOnOneShard() ? ownPart.revision() : 0;
    next = Math.min(next, feeds.advance(offered.revision() + ownChanges, now));
    offerRequests.updateMembers(feeds, plan().shards());
    pings.sendIfWanted();
    if (leftovers.stream().anyMatch(StoreWalk::deleteSome)) {
      next = Math.min(next, now + Alarm.TICK_MILLIS);
    }
    ownPart.viewWriter.flush();
    wakeAt = exists() || !isSettled() ? Math.min(next, now + LOOK_MILLIS) : next;
  }

  @Override
  public long wakeAt() {
    return wakeAt;
  }

  @Override
  public void stop() {
    feeds.stop();
    trainer.stop();
    shown.stop();
  }

  @Override
  public boolean exists() {
    return feeds.count() > 0 || hasSettings || reports.items() > 0 || ownPart.held().size() > 0;
  }

  @Override
  public boolean isEmpty() {
    return false;
  }

  @Override
  public Summary summary() {
    VectorShape shape = plan().shape();
    String problem =
        reports.holdings().map(Holdings::problem).filter(Objects::nonNull).findFirst().orElse(null);
    int waiting = reports.holdings().mapToInt(Holdings::waiting).sum();
    return new Summary(
        reports.items(),
        shape == null ? 0 : shape.dimension(),
        feeds.count(),
        shape == null ? null : shape.model(),
        waiting,
        problem,
        trainer.report());
  }

  @Override
  public FeedItems feedItems() {
    return secondRound;
  }

  /** Its revisions are the numbers of {@link Pings}. */
  @Override
  public Progress progress() {
    Summary summary = summary();
    int owed = feeds.owedAtOnce() + (summary.problem() == null ? summary.waiting() : 0);
    boolean repeats = offered.inMemory().rules().repeatAfter() != null;
    boolean idle = !exists() && isSettled();
    long ping = pings.wantNext();
    return new Progress(
        ping,
        idle ? ping : reports.answeredPing(plan()),
        owed,
        feeds.versions(),
        feeds.personal(),
        repeats,
        feeds.repeating(),
        true,
        view.latestMark());
  }

  private void advancePlan(long now) {
    planner.settleIfMoved();
    feedback.useScale(offered.inMemory().appliedRules().scale());
    // A view that is found at the start without a personal feed was made for requests.
    if (requested || (!briefed && !view.hasPersonalFeed() && plan().copy().stage().isFed())) {
      requested = false;
      requestedUntil = now + REQUESTED_MILLIS;
    }
    planner.advanceView(view.hasPersonalFeed() || (now < requestedUntil && exists()), view);
    VectorShape shape = plan().shape();
    view.useEmbedder(shape == null || shape.embedder() == null ? plan().embed() : shape.embedder());
  }

  private void takeStatus(ToOwner.Status status) {
    long answered = reports.answeredPing(plan());
    int before = reports.items();
    reports.take(status);
    if (reports.answeredPing(plan()) > answered && view.stage().isFed()) {
      // The shards' changes are on the views topic by now, so this mark follows them.
      ownPart.viewWriter.oweMark();
    }
    if (reports.items() != before) {
      offered.markChanged();
    }
    boolean reshaped = planner.agreeOnShape();
    VectorShape shape = plan().shape();
    if (reshaped && shape != null && offered.clearUnlessFits(shape)) {
      reports.expectAllAgain();
      briefed = false;
    }
  }

  private void lose(ToOwner.Departure departure) {
    trainer.afterItemChanges(offered.remove(departure.id()) ? 1 : 0);
    if (feeds.lose(
        departure.id(), departure.expired() ? Trigger.ITEM_EXPIRED : Trigger.ITEM_DELETED)) {
      wakeAt = 0;
    }
  }

  private void sendModel(List<byte[]> parts) {
    part.modelToShards(plan().shards(), parts);
    view.changeModel(parts);
  }

  private void readSettings() {
    StoredSettings settings = part.shard().stores().settings();
    hasSettings = settings.has(part.catalog());
    offered.inMemory().follow(CatalogRules.feedbackRules(settings.of(part.catalog())));
  }
}
