package io.medley.topology.catalog;

import io.medley.schemas.Durations;
import io.medley.schemas.Feed;
import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import io.medley.schemas.Text;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.topology.Conversions;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.intake.InputRecord;
import io.medley.topology.publish.Publication;
import io.medley.topology.publish.PublishRules;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.SelectionFailure;
import io.medley.topology.schedule.SolverPool.Job;
import io.medley.topology.schedule.SolverPool.Lane;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.StoredFormat;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One definition of a feed: when it selects, and what becomes of each result. */
final class SharedFeed {
  private static final Logger LOG = LoggerFactory.getLogger(SharedFeed.class);
  private static final long FIRST_RETRY_MILLIS = 1_000;
  private static final long LONGEST_RETRY_MILLIS = 300_000;
  private static final long NO_REVISION = -1;

  private record Answer(Options options, Solution solution) {}

  private record Run(Job<Answer> job, Trigger trigger) {}

  private final Key key;
  private final InputRecord origin;
  private final Feed feed;
  private final long intervalMillis;
  private final Catalog items;
  private final LatestSnapshot snapshots;
  private final ShardContext shard;

  /** The published members that are not yet known to have left. */
  private final Set<String> members = new HashSet<>();

  private Publication published;

  /** A reason to select without waiting for the interval. */
  private @Nullable Trigger owed;

  private @Nullable Run run;
  private long seenRevision = NO_REVISION;
  private long notBefore;
  private long solveMillis;
  private boolean costly;

  /** The pause after the last failure; 0 while the feed is healthy. */
  private long retryMillis;

  SharedFeed(
      Key key,
      CheckedRecord checked,
      Trigger trigger,
      Catalog items,
      LatestSnapshot snapshots,
      ShardContext shard) {
    this.key = key;
    this.origin = checked.origin();
    this.feed = StoredFormat.FEED.read(Objects.requireNonNull(checked.stored()));
    this.intervalMillis = Conversions.interval(feed).toMillis();
    this.items = items;
    this.snapshots = snapshots;
    this.shard = shard;
    this.published = shard.stores().publication(key);
    this.owed = trigger;
    members.addAll(PublishRules.ids(published.selection()));
  }

  boolean isDefinedAs(Feed other) {
    return feed.equals(other);
  }

  /** Notes that an item has left the catalogue, and returns whether it was a member. */
  boolean lose(String id, Trigger why) {
    if (!members.remove(id)) {
      return false;
    }
    // What is running very likely holds the item too. Each member cancels once, so this ends.
    stop();
    owed = why;
    return true;
  }

  /** Collects a finished run and starts one that is due; returns when to be called again. */
  long advance(long revision, long nextRound, long now) {
    if (run != null) {
      collect(run, now);
    }
    long due = Math.max(notBefore, nextRound);
    if (run == null && (owed != null || (revision != seenRevision && now >= due))) {
      start(Objects.requireNonNullElse(owed, Trigger.INTERVAL), now);
      seenRevision = revision;
    }
    if (run != null) {
      // The feeds of a round keep to one snapshot.
      if (!run.job().hasStarted() && !shard.throttle().isBehind(now)) {
        snapshots.keepFresh(now);
      }
      return now + Alarm.TICK_MILLIS;
    }
    return revision == seenRevision ? Alarm.NEVER : due;
  }

  /** How long the last selection took. */
  long solveMillis() {
    return solveMillis;
  }

  boolean isSelecting() {
    return run != null;
  }

  void stop() {
    if (run != null) {
      costly |= run.job().isCostly();
      run.job().cancel();
      run = null;
    }
  }

  void withdraw() {
    stop();
    shard.outbox().withdraw(key, published);
  }

  private void start(Trigger trigger, long now) {
    snapshots.take(now);
    List<String> previous = PublishRules.ids(published.selection());
    Job<Answer> job =
        shard.pool().submit(Lane.of(trigger.isUrgent(), costly), () -> solve(previous));
    run = new Run(job, trigger);
    owed = null;
    notBefore = now + intervalMillis;
  }

  /** The only method that runs on a solver thread. */
  private Answer solve(List<String> previous) {
    LatestSnapshot.Taken taken = snapshots.get();
    Options options = Conversions.options(feed);
    return new Answer(
        options, shard.solver().solve(taken.snapshot(), options, previous, taken.at()));
  }

  private void collect(Run current, long now) {
    Job<Answer> job = current.job();
    Duration timeout = shard.settings().solverTimeout();
    boolean late = job.spent().compareTo(timeout) > 0;
    if (!shard.outbox().canPublish() || !(job.isDone() || late)) {
      return;
    }
    run = null;
    costly = job.isCostly();
    solveMillis = job.spent().toMillis();
    try {
      if (!job.isDone()) {
        job.cancel();
        throw new SelectionFailure(
            "it took longer than solver.timeout, " + Durations.format(timeout), null);
      }
      accept(job.result(), current);
    } catch (ExecutionException e) {
      fail(new SelectionFailure(String.valueOf(e.getCause()), e.getCause()), current, now);
    } catch (SelectionFailure e) {
      fail(e, current, now);
    }
  }

  private void accept(Answer answer, Run done) throws SelectionFailure {
    if (!PublishRules.stillHolds(answer.solution(), answer.options(), items)) {
      owed = done.trigger();
      return;
    }
    Selection selection =
        Conversions.selection(
            key,
            answer.options(),
            answer.solution(),
            id -> shard.stores().item(new Key(key.catalog(), id)));
    boolean stable = feed.getMinGain() > 0 || feed.getMaxChanges() != null;
    if (PublishRules.differ(published.selection(), selection, stable)) {
      publish(selection, done);
      // An unsettled run that changed nothing would give the same answer again.
      if (!answer.solution().settled()) {
        seenRevision = NO_REVISION;
      }
    }
    members.clear();
    members.addAll(answer.solution().ids());
    retryMillis = 0;
  }

  private void publish(Selection selection, Run done) throws SelectionFailure {
    selection.setTrigger(done.trigger().word());
    selection.setSolveMillis(done.job().spent().toNanos() / 1e6);
    published = shard.outbox().publish(key, published, selection);
  }

  private void fail(SelectionFailure failure, Run done, long now) {
    String reason = "the selection failed: " + failure.getMessage();
    LOG.warn(
        "Feed {}: {}", Text.quoted(key.toString()), Text.oneLine(reason, 500), failure.getCause());
    if (retryMillis == 0) {
      shard.outbox().deadLetter(origin, reason);
    }
    retryMillis = Math.min(Math.max(FIRST_RETRY_MILLIS, 2 * retryMillis), LONGEST_RETRY_MILLIS);
    notBefore = Math.max(notBefore, now + retryMillis);
    seenRevision = NO_REVISION;
    Selection remainder = PublishRules.withoutDeparted(published.selection(), items);
    if (remainder != null) {
      try {
        publish(remainder, done);
      } catch (SelectionFailure tooLarge) {
        shard.outbox().withdraw(key, published);
        published = new Publication(published.version(), null);
      }
    }
  }
}
