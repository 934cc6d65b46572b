package io.medley.topology.feeds;

import io.medley.schemas.Feed;
import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.outcome.Rates;
import io.medley.solvers.selection.Lapse;
import io.medley.solvers.selection.StillValid;
import io.medley.solvers.selection.UnmatchedOptions;
import io.medley.topology.Conversions;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.items.FeedItems;
import io.medley.topology.items.ShardContext;
import io.medley.topology.publish.FailureReporter;
import io.medley.topology.publish.Publication;
import io.medley.topology.publish.PublishRules;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.SelectionFailure;
import io.medley.topology.schedule.SelectionLifeCycle;
import io.medley.topology.schedule.SelectionRunner;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.StoredFormat;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one set that a feed shows to everybody: when it is selected, and what becomes of each result.
 * A changed definition gets a new object.
 */
final class SharedFeed implements SelectionRunner.Outcomes<SharedFeed.Result> {
  record Result(Solution solution, Lapse lapse) {}

  private final Key key;
  private final Feed feed;
  private final Options options;
  private final long intervalMillis;
  private final FeedItems items;
  private final Supplier<Rates> rates;
  private final LatestSnapshot snapshots;
  private final ShardContext shard;
  private final SelectionLifeCycle lifeCycle = new SelectionLifeCycle();
  private final SelectionRunner<Result> runner;
  private final FailureReporter failures;

  /** The published members that are not yet known to have left the catalogue. */
  private final Set<String> members = new HashSet<>();

  /** Those that have changed since they were last held against the feed's rules. */
  private final Set<String> changedMembers = new HashSet<>();

  private Publication published;

  /** The catalogue's revision when the last selection started. */
  private long selectedRevision;

  /** When the set may improve although no item has changed. */
  private Lapse lapse = Lapse.NEVER;

  /** When time alone may next make a member fail the feed's rules. */
  private long membersChangeAt = Alarm.NEVER;

  /** What the last selection was made without. */
  private @Nullable String lack;

  SharedFeed(
      Key key,
      CheckedRecord definition,
      Trigger trigger,
      FeedItems items,
      Supplier<Rates> rates,
      LatestSnapshot snapshots,
      ShardContext shard) {
    this.key = key;
    this.feed = StoredFormat.FEED.read(Objects.requireNonNull(definition.stored()));
    this.options = Conversions.options(feed);
    this.intervalMillis = Conversions.interval(feed).toMillis();
    this.items = items;
    this.rates = rates;
    this.snapshots = snapshots;
    this.shard = shard;
    runner = new SelectionRunner<>(shard.pool(), shard.settings().solverTimeout());
    failures = new FailureReporter(key, definition.origin(), shard.outbox());
    published = shard.stores().publication(key);
    Selection last = published.selection();
    members.addAll(PublishRules.ids(last));
    if (trigger == Trigger.RESTORE && last != null) {
      runner.expect(last.getSolveMillis());
    }
    lifeCycle.request(trigger);
  }

  boolean isDefinedAs(Feed other) {
    return feed.equals(other);
  }

  /** Notes that an item has left the catalogue, and returns whether it was a member. */
  boolean lose(String id, Trigger why) {
    if (!members.remove(id)) {
      return false;
    }
    // A running selection very likely holds the item too. Each member can cancel only one
    // selection, so a stream of deletions cannot starve the feed.
    stop();
    lifeCycle.request(why);
    return true;
  }

  /** Notes that an item has changed. A member that no longer fits leaves as a deleted one does. */
  void noteChange(String id) {
    if (members.contains(id)) {
      changedMembers.add(id);
    }
  }

  /**
   * Collects a finished selection and starts one that is due, and returns when to be called again.
   *
   * @param revision grows with each change to the catalogue
   * @param nextRound periodic selections wait until then
   */
  long advance(long revision, long nextRound, long now) {
    checkChangedMembers(now);
    long next = advanceSelection(revision, nextRound, now);
    return Math.min(next, Math.min(membersChangeAt, lapse.hasCome(now) ? Alarm.NEVER : lapse.at()));
  }

  private long advanceSelection(long revision, long nextRound, long now) {
    if (lifeCycle.isSelecting() && shard.outbox().canPublish()) {
      runner.collect(this, now);
    }
    if (revision != selectedRevision || lapse.hasCome(now)) {
      lifeCycle.markStale();
    }
    if (lack != null && !lifeCycle.isSelecting() && items.lack(key.name()) == null) {
      lack = null;
      lifeCycle.request(lifeCycle.trigger());
    }
    if (lifeCycle.startsAt(nextRound) <= now) {
      if (items.holdsBack(key.name(), lifeCycle.trigger(), now)) {
        return Alarm.NEVER;
      }
      start(revision, now);
    }
    if (!lifeCycle.isSelecting()) {
      return lifeCycle.startsAt(nextRound);
    }
    // While the instance catches up, the feeds of a round share one snapshot.
    if (runner.isQueued() && !shard.throttle().isBehind(now)) {
      snapshots.keepFresh(now);
    }
    return now + Alarm.TICK_MILLIS;
  }

  /** How long the last selection took. */
  long solveMillis() {
    return runner.lastTook().toMillis();
  }

  boolean isSelecting() {
    return lifeCycle.isSelecting();
  }

  /** Whether a new definition or a lost member still waits for its set. */
  boolean isOwedAtOnce() {
    return !changedMembers.isEmpty()
        || ((lifeCycle.isDue() || lifeCycle.isSelecting()) && lifeCycle.trigger().isUrgent());
  }

  /** The members of the set that stands. */
  Set<String> members() {
    return members;
  }

  boolean isPersonal() {
    return feed.getPersonal();
  }

  /** Whether its own options let a user's set hold an item that they have met. */
  boolean repeats() {
    return options.repeatAfter(null) != null;
  }

  /** The version of the set that stands, or 0. */
  long shownVersion() {
    return published.selection() == null ? 0 : published.version();
  }

  /** Cancels the running selection, if there is one. */
  void stop() {
    if (lifeCycle.isSelecting()) {
      runner.cancel();
      lifeCycle.abandon();
    }
  }

  void withdraw() {
    stop();
    shard.outbox().withdraw(key, published);
  }

  @Override
  public void finished(Result result, long now) {
    Solution solution = result.solution();
    if (!validity(now).holds(solution.picks())) {
      lifeCycle.abandon();
      return;
    }
    Selection selection = Conversions.selection(key, options, solution, items::item);
    selection.setExperiment(!feed.getVariants().isEmpty());
    Conversions.warnFirst(selection, UnmatchedOptions.in(items.current(), options).warnings());
    if (lack != null) {
      selection.setExact(false);
      selection.setUpperBound(null);
      selection.setGuarantee(null);
      Conversions.warnFirst(selection, List.of(lack));
    }
    boolean changed = PublishRules.differ(published.selection(), selection, options);
    try {
      if (changed) {
        publish(selection);
      }
    } catch (SelectionFailure tooLarge) {
      failed(tooLarge, now);
      return;
    }
    members.clear();
    members.addAll(solution.ids());
    lapse = result.lapse();
    membersChangeAt = validity(now).nextChange(solution.picks());
    failures.recovered();
    // If nothing changed, selecting again would give the same answer.
    lifeCycle.succeed(solution.settled() || !changed);
  }

  /** The last set stands until a retry succeeds, less any members that have left. */
  @Override
  public void failed(SelectionFailure failure, long now) {
    failures.report("the selection", failure);
    Selection remainder =
        PublishRules.withoutOutdated(published.selection(), validity(now), items.current().size());
    if (remainder != null) {
      try {
        publish(remainder);
      } catch (SelectionFailure tooLarge) {
        shard.outbox().withdraw(key, published);
        published = new Publication(published.version(), null);
      }
    }
    lifeCycle.fail(now);
  }

  @Override
  public void evicted(long now) {
    lifeCycle.abandon();
  }

  private void checkChangedMembers(long now) {
    if (now >= membersChangeAt) {
      changedMembers.addAll(members);
      membersChangeAt = Alarm.NEVER;
    }
    if (changedMembers.isEmpty()) {
      return;
    }
    List<Solution.Pick> picks = PublishRules.picks(published.selection());
    // After a restart, a split catalogue's owner lacks members until their shards have reported.
    List<Solution.Pick> standing =
        picks.stream()
            .filter(pick -> members.contains(pick.id()) && items.current().contains(pick.id()))
            .toList();
    StillValid validity = validity(now);
    if (!validity.holds(standing) || !validity.carriesCurrentFields(standing)) {
      changedMembers.forEach(id -> lose(id, Trigger.ITEM_CHANGED));
    }
    membersChangeAt = validity.nextChange(standing);
    changedMembers.clear();
  }

  private StillValid validity(long now) {
    return new StillValid(options, items.current()::get, Instant.ofEpochMilli(now));
  }

  private void start(long revision, long now) {
    snapshots.take(now);
    lack = items.lack(key.name());
    List<String> previous = PublishRules.ids(published.selection());
    Set<String> offered = items.offeredFor(key.name());
    // Otherwise the last set has no say, so that the next does not depend on the past.
    if (offered != null && (lack != null || options.isStable())) {
      offered.addAll(previous);
    }
    lifeCycle.start(now, intervalMillis);
    Rates current = rates.get();
    runner.start(lifeCycle.trigger().isUrgent(), () -> solve(previous, offered, current));
    selectedRevision = revision;
    lapse = Lapse.NEVER;
  }

  /** The only method that runs on a solver thread. */
  private Result solve(List<String> previous, @Nullable Set<String> offered, Rates current) {
    LatestSnapshot.Taken taken = snapshots.get();
    return new Result(
        shard
            .solver()
            .solve(taken.snapshot().offering(offered), current, options, previous, taken.at()),
        Lapse.of(taken.snapshot(), options, taken.at()));
  }

  private void publish(Selection selection) throws SelectionFailure {
    selection.setTrigger(lifeCycle.trigger().word());
    selection.setSolveMillis(runner.lastTook().toNanos() / 1e6);
    published = shard.outbox().publish(key, published, selection);
  }
}
