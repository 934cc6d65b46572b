package io.medley.topology.users;

import io.medley.schemas.Durations;
import io.medley.schemas.Feed;
import io.medley.schemas.Key;
import io.medley.schemas.Text;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.personal.History;
import io.medley.topology.Conversions;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.intake.InputRecord;
import io.medley.topology.publish.PublishRules;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.SelectionFailure;
import io.medley.topology.schedule.SolverPool.Job;
import io.medley.topology.schedule.SolverPool.Lane;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.users.UserBacklog.WaitingUser;
import io.medley.topology.users.UserBatch.Answer;
import io.medley.topology.users.UserBatch.Request;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A personal feed on one partition of users: whose set is selected when. A sweep goes over all of
 * them, for a new definition, for a catalogue that has drifted, or to withdraw a deleted feed.
 */
final class PersonalFeed {
  private static final Logger LOG = LoggerFactory.getLogger(PersonalFeed.class);
  private static final byte FORMAT = 1;
  private static final int WITHDRAWN_AT_ONCE = 500;

  /** The share of the items, or of the feedback, whose change calls for a sweep. */
  private static final double MUCH_DRIFT = 0.05;

  /** Sweeps rest this many times as long as the last one took. */
  private static final int REST_FACTOR = 4;

  private static final long NOT_YET = -1;

  private record Definition(
      byte[] bytes, InputRecord origin, Options options, long intervalMillis) {
    static Definition of(byte[] bytes) {
      CheckedRecord change = CheckedRecord.fromBytes(bytes);
      Feed feed = StoredFormat.FEED.read(Objects.requireNonNull(change.stored()));
      long interval = Conversions.interval(feed).toMillis();
      return new Definition(bytes, change.origin(), Conversions.options(feed), interval);
    }
  }

  private record Run(UserBatch batch, Job<List<Answer>> job, boolean urgent) {}

  private final Key key;
  private final CatalogCopy catalog;
  private final UserContext shard;
  private final UserBacklog backlog;
  private final PersonalSets sets;

  /** Null once the feed is deleted. */
  private @Nullable Definition definition;

  private @Nullable Run run;
  private boolean costly;
  private boolean failureReported;

  private boolean sweeping;
  private double drift;
  private long sweptFrom = NOT_YET;
  private long sweptUntil = NOT_YET;

  PersonalFeed(Key key, CatalogCopy catalog, UserContext shard) {
    this.key = key;
    this.catalog = catalog;
    this.shard = shard;
    backlog = new UserBacklog(shard.owed.in(key.catalog()).in(key.name()));
    sets = new PersonalSets(key, catalog, shard);
  }

  void restore(byte[] stored) {
    StoredFormat.requireKnown("personal feed", stored[0], FORMAT);
    byte[] change = Arrays.copyOfRange(stored, 2, stored.length);
    definition = change.length == 0 ? null : Definition.of(change);
    sets.restore(user -> backlog.oweForMember(user, Trigger.RESTORE));
    if (stored[1] != 0) {
      sweep(Trigger.RESTORE);
    } else {
      drift = CatalogCopy.SLIGHT_DRIFT;
    }
  }

  /** Null deletes. */
  void define(byte @Nullable [] change) {
    stop();
    definition = change == null ? null : Definition.of(change);
    failureReported = false;
    sweep(Trigger.FEED);
  }

  void heardFrom(String user) {
    if (definition != null) {
      backlog.oweForFeedback(user);
    }
  }

  /** Selects for one user, without haste. */
  void reconsider(String user) {
    backlog.oweInSweep(user, Trigger.INTERVAL);
  }

  boolean shows(String item) {
    return !sets.holding(item).isEmpty();
  }

  /** Selects again for the users whose sets hold this item. */
  void repair(String item, Trigger why) {
    sets.holding(item).forEach(user -> backlog.oweForMember(user, why));
  }

  void drift(double share) {
    drift += share;
  }

  void erase(String user) {
    if (run != null && run.batch().serves(user)) {
      stop();
    }
    backlog.forget(user);
    sets.withdraw(user);
  }

  /** Collects a finished batch and starts the next; returns when to be called again. */
  long advance(long now) {
    sweptFrom = sweptFrom == NOT_YET ? now : sweptFrom;
    sweptUntil = sweeping || sweptUntil == NOT_YET ? now : sweptUntil;
    Definition current = definition;
    if (current == null) {
      withdrawSome();
    } else {
      if (run != null) {
        collect(run, current);
      }
      if (now >= nextSweep(current)) {
        sweep(Trigger.INTERVAL);
      }
      if (run == null && !backlog.isEmpty()) {
        start(current);
      }
    }
    if (sweeping && !backlog.isSweeping()) {
      sweeping = false;
      save();
    }
    if (!backlog.isEmpty()) {
      return now + Alarm.TICK_MILLIS;
    }
    return current == null ? Alarm.NEVER : nextSweep(current);
  }

  boolean isGone() {
    return definition == null && !sweeping;
  }

  void stop() {
    if (run != null) {
      run.job().cancel();
      run = null;
    }
  }

  private long nextSweep(Definition current) {
    if (sweeping || drift == 0) {
      return Alarm.NEVER;
    }
    long wait = drift >= MUCH_DRIFT ? 0 : shard.settings.personalRefresh().toMillis();
    long rest = REST_FACTOR * (sweptUntil - sweptFrom);
    return sweptUntil + Math.max(Math.max(wait, rest), current.intervalMillis());
  }

  private void sweep(Trigger why) {
    backlog.sweep(shard.names.in(key.catalog()).keys(), why);
    sweeping = true;
    sweptFrom = NOT_YET;
    drift = 0;
    save();
  }

  private void save() {
    byte[] change = definition == null ? new byte[0] : definition.bytes();
    ByteBuffer stored = ByteBuffer.allocate(2 + change.length);
    stored.put(FORMAT).put((byte) (sweeping ? 1 : 0)).put(change);
    shard.feeds.put(key.toString(), isGone() ? null : stored.array());
  }

  private void withdrawSome() {
    for (WaitingUser waiting : backlog.peek(WITHDRAWN_AT_ONCE)) {
      sets.withdraw(waiting.user());
      backlog.settle(waiting);
    }
  }

  private void start(Definition current) {
    List<Request> requests =
        backlog.peek(UserBatch.MOST_USERS).stream()
            .map(waiting -> new Request(waiting, history(waiting.user()), sets.of(waiting.user())))
            .toList();
    UserBatch batch =
        new UserBatch(catalog.recommender(this, current.options()), requests, shard.onSolved);
    boolean urgent = backlog.isUrgent();
    run = new Run(batch, shard.pool.submit(Lane.of(urgent, costly), batch::solve), urgent);
  }

  private void collect(Run current, Definition asked) {
    Job<List<Answer>> job = current.job();
    if (!current.urgent() && !job.hasStarted() && backlog.isUrgent()) {
      // Feedback must not wait in the slow lane behind this feed's own sweep.
      stop();
      return;
    }
    Duration timeout = shard.settings.solverTimeout();
    if (!shard.outbox.canPublish() || !(job.isDone() || job.spent().compareTo(timeout) > 0)) {
      return;
    }
    costly = job.isCostly();
    List<Answer> answers;
    try {
      String late = "it took longer than solver.timeout, " + Durations.format(timeout);
      answers = job.isDone() ? job.result() : current.batch().failed(new TimeoutException(late));
    } catch (ExecutionException e) {
      answers = current.batch().failed(Objects.requireNonNullElse(e.getCause(), e));
    }
    stop();
    answers.forEach(answer -> accept(answer, asked));
  }

  private void accept(Answer answer, Definition asked) {
    WaitingUser waiting = answer.request().waiting();
    Solution solution = answer.solution();
    try {
      if (solution == null) {
        throw new SelectionFailure(String.valueOf(answer.failure()), answer.failure());
      }
      if (!stillHolds(solution, answer, asked)) {
        backlog.postpone(waiting.user());
        return;
      }
      sets.publish(waiting, asked.options(), solution, answer.took());
      catalog.await(waiting.user(), answer.missing());
    } catch (SelectionFailure failure) {
      // The last set may hold what the user has seen; without one, readers take the shared set.
      sets.withdraw(waiting.user());
      report(failure, asked);
    }
    backlog.settle(waiting);
    if (answer.missing().stream().anyMatch(catalog.items()::contains)) {
      reconsider(waiting.user());
    }
  }

  private boolean stillHolds(Solution solution, Answer answer, Definition asked) {
    WaitingUser waiting = answer.request().waiting();
    return PublishRules.stillHolds(solution, asked.options(), catalog.items())
        && (backlog.isCurrent(waiting)
            || solution.ids().stream().noneMatch(history(waiting.user())::holds));
  }

  private void report(SelectionFailure failure, Definition asked) {
    if (!failureReported) {
      failureReported = true;
      String reason = "a personal selection failed: " + failure.getMessage();
      LOG.warn(
          "Feed {}: {}",
          Text.quoted(key.toString()),
          Text.oneLine(reason, 500),
          failure.getCause());
      shard.outbox.deadLetter(asked.origin(), reason);
    }
  }

  private History history(String user) {
    return shard.histories.get(new Key(key.catalog(), user));
  }
}
