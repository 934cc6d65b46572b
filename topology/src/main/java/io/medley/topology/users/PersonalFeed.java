package io.medley.topology.users;

import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.personal.History;
import io.medley.topology.Conversions;
import io.medley.topology.FeedVariants;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.publish.FailureReporter;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.SelectionFailure;
import io.medley.topology.schedule.SelectionRunner;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.users.UserBacklog.Turn;
import io.medley.topology.users.UserBatch.Answer;
import io.medley.topology.users.UserBatch.Job;
import io.medley.topology.view.ItemChange;
import io.medley.topology.view.ItemChange.Aspect;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A personal feed on one partition of users. It takes users from its {@link UserBacklog} a batch at
 * a time, and publishes their sets. Once deleted, it stays until it has withdrawn them all.
 */
final class PersonalFeed implements SelectionRunner.Outcomes<List<Answer>> {
  /** A feed of format 1 has no {@link SetIndex} yet, which a sweep makes. */
  private static final byte FORMAT = 2;

  private static final int WITHDRAWN_AT_ONCE = 500;

  private record Definition(
      byte[] bytes, FeedVariants options, long intervalMillis, FailureReporter failures) {}

  private final Key key;
  private final PersonalCatalog catalog;
  private final UserContext partition;
  private final UserBacklog backlog;
  private final Sweeps sweeps;
  private final NeighbourWatch watch = new NeighbourWatch();
  private final PersonalSets sets;
  private final SetValidity validity;
  private final ActiveUsers active;
  private final Repairs repairs;

  private final SelectionRunner<List<Answer>> runner;

  /** Null once the feed is deleted. */
  private @Nullable Definition definition;

  /** What the runner is working on. */
  private @Nullable UserBatch batch;

  PersonalFeed(Key key, PersonalCatalog catalog, UserContext partition) {
    this.key = key;
    this.catalog = catalog;
    this.partition = partition;
    backlog = new UserBacklog(partition.owed.in(key.catalog()).in(key.name()));
    sets = new PersonalSets(key, catalog, partition);
    SetIndex index = sets.index();
    active =
        new ActiveUsers(
            user -> {
              index.wentIdle(user);
              watch.forget(user);
            });
    sweeps =
        new Sweeps(
            backlog,
            partition.names.in(key.catalog()),
            active,
            partition.settings.personalRefresh());
    repairs = new Repairs(partition.repairs.in(key.catalog()).in(key.name()), index, backlog);

    validity = new SetValidity(catalog);
    runner = new SelectionRunner<>(partition.pool, partition.settings.solverTimeout());
  }

  static boolean owesASweep(byte[] stored) {
    return stored[1] != 0;
  }

  /** Reads what {@link #save} wrote, and works out what was owed. */
  void restore(byte[] stored) {
    StoredFormat.requireKnown("personal feed", stored[0], FORMAT);
    definition = stored.length == 2 ? null : parse(Arrays.copyOfRange(stored, 2, stored.length));
    runner.expect(sets.usualSolveMillis());
    if (owesASweep(stored) || stored[0] < FORMAT) {
      sweeps.request(Trigger.RESTORE);
    } else {
      // A slight drift is not stored, so assume one.
      sweeps.drift(Sweeps.SLIGHT_DRIFT);
    }
  }

  /** Takes the feed as the bytes of a {@link CheckedRecord}; null deletes it. */
  void define(byte @Nullable [] checked) {
    if (definition != null && Arrays.equals(definition.bytes(), checked)) {
      return;
    }
    stop();
    definition = checked == null ? null : parse(checked);
    if (definition == null) {
      repairs.clear();
    }
    sets.recheckOptions();
    sweeps.request(Trigger.FEED);
    save();
  }

  void heardFrom(String user) {
    if (definition != null) {
      active.heardFrom(user);
      backlog.requestForFeedback(user);
    }
  }

  /** Selects again for one user, when there is time. */
  void reconsider(String user) {
    if (definition != null) {
      backlog.requestRoutine(user);
    }
  }

  /** Whether it can take more users to {@link #reconsider}. */
  boolean hasRoom() {
    return backlog.hasRoomForRoutine();
  }

  /** Selects again for the users whose sets show the item, if the change bears on them. */
  void itemChanged(ItemChange change, long now) {
    if (definition == null) {
      return;
    }
    if (change.is(Aspect.DELETED)) {
      repairs.begin(change.id(), Trigger.ITEM_DELETED);
    } else if (change.is(Aspect.EXPIRED)) {
      repairs.begin(change.id(), Trigger.ITEM_EXPIRED);
    } else if (definition.options().all().stream()
        .anyMatch(options -> validity.isAffectedBy(change, options, now))) {
      repairs.begin(change.id(), Trigger.ITEM_CHANGED);
    }
  }

  /** Gives every user a new set, without waiting for the interval. */
  void sweepAtOnce() {
    sets.recheckOptions();
    if (definition != null && !sweeps.isDue()) {
      sweeps.request(Trigger.ITEM_CHANGED);
      save();
    }
  }

  /** Notes that this share of the items, or of the feedback learned from, has changed. */
  void drift(double share) {
    if (share > Sweeps.SLIGHT_DRIFT) {
      sets.recheckOptions();
    }
    if (definition != null) {
      boolean wasOwed = sweeps.isOwed();
      sweeps.drift(share);
      saveIfOwedChanged(wasOwed);
    }
  }

  void neighboursChanged(String item) {
    watch.neighboursChanged(item);
    drift(Sweeps.SLIGHT_DRIFT);
  }

  void erase(String user) {
    active.remove(user);
    if (batch != null && batch.serves(user)) {
      stop();
    }
    backlog.forget(user);
    sets.withdraw(user);
  }

  /** Collects a finished batch and starts the next, and returns when to be called again. */
  long advance(long now) {
    if (definition != null && sets.checkOptions(definition.options())) {
      drift(1);
    }
    if (runner.isQueuedAsPeriodic() && backlog.isUrgent()) {
      // Feedback must not wait in a periodic lane behind this feed's own sweep.
      stop();
    } else if (batch != null && partition.outbox.canPublish()) {
      runner.collect(this, now);
    }
    backlog.readMarks();
    repairs.advance();
    long nextForSets = sets.advance(backlog, now);
    if (definition != null
        && definition.options().all().stream().anyMatch(Options::dependsOnTime)) {
      // Time alone may also let items in, which the next sweep finds.
      sweeps.drift(Sweeps.SLIGHT_DRIFT);
    }
    boolean wasOwed = sweeps.isOwed();
    long interval = definition == null ? 0 : definition.intervalMillis();
    long nextSweep = sweeps.advance(interval, now);
    saveIfOwedChanged(wasOwed);
    long nextWatched = watch.advance(this::reconsider, interval, now);
    long next = Math.min(Math.min(nextSweep, nextWatched), backlog.queueStaleUsers(now));
    if (!backlog.hasWork()) {
      return Math.min(next, nextForSets);
    }
    if (definition == null) {
      withdrawSome(now);
    } else if (batch == null) {
      start(definition, now);
    }
    return now + Alarm.TICK_MILLIS;
  }

  boolean isDeleted() {
    return definition == null;
  }

  /** Whether the feed is deleted and all of its sets are withdrawn. */
  boolean isGone() {
    return definition == null && !sweeps.isOwed();
  }

  /** Cancels the running batch, if there is one. Its users keep their places. */
  void stop() {
    if (batch != null) {
      runner.cancel();
      finished(List.of(), 0);
    }
  }

  @Override
  public void finished(List<Answer> answers, long now) {
    List<Turn> turns = Objects.requireNonNull(batch).turns();
    batch = null;
    turns.subList(answers.size(), turns.size()).forEach(backlog::notReached);
    answers.forEach(answer -> accept(answer, Objects.requireNonNull(definition), now));
  }

  @Override
  public void failed(SelectionFailure failure, long now) {
    finished(Objects.requireNonNull(batch).answersAfter(failure), now);
  }

  @Override
  public void evicted(long now) {
    finished(Objects.requireNonNull(batch).answersSoFar(), now);
  }

  private Definition parse(byte[] bytes) {
    CheckedRecord checked = CheckedRecord.fromBytes(bytes);
    Feed feed = StoredFormat.FEED.read(Objects.requireNonNull(checked.stored()));
    return new Definition(
        bytes,
        FeedVariants.of(key.name(), feed),
        Conversions.interval(feed).toMillis(),
        new FailureReporter(key, checked.origin(), partition.outbox));
  }

  private void saveIfOwedChanged(boolean wasOwed) {
    if (sweeps.isOwed() != wasOwed) {
      save();
    }
  }

  /** Stores the format, whether a sweep is owed, and the definition unless it is deleted. */
  private void save() {
    byte[] checked = definition == null ? new byte[0] : definition.bytes();
    ByteBuffer stored = ByteBuffer.allocate(2 + checked.length);
    stored.put(FORMAT).put((byte) (sweeps.isOwed() ? 1 : 0)).put(checked);
    partition.feeds.put(key.toString(), isGone() ? null : stored.array());
  }

  private void withdrawSome(long now) {
    for (Turn turn : backlog.start(WITHDRAWN_AT_ONCE, now, 0)) {
      sets.withdraw(turn.user());
      backlog.succeeded(turn, true);
    }
  }

  private void start(Definition asked, long now) {
    List<Job> requests =
        backlog.start(UserBatch.MOST_USERS, now, asked.intervalMillis()).stream()
            .map(turn -> request(turn, asked.options().of(turn.user())))
            .toList();
    batch = new UserBatch(requests, now, partition.onSolved);
    runner.start(backlog.isUrgent(), batch::solve);
  }

  private Job request(Turn turn, Options options) {
    History history = catalog.historyAndExposure(turn.user());
    if (active.admit(turn.user())) {
      watch.selecting(turn.user(), history);
    }
    return new Job(
        turn,
        catalog.recommender(options),
        history,
        options.isStable() ? sets.of(turn.user()) : List.of());
  }

  private void accept(Answer answer, Definition asked, long now) {
    Turn turn = answer.turn();
    Solution solution = answer.solution();
    if (solution == null) {
      fail(turn, Objects.requireNonNull(answer.failure()), asked, now);
      return;
    }
    Options options = asked.options().of(turn.user());
    Map<String, Item> members = validity.membersOf(solution);
    if (members == null
        || !validity.holds(solution, members, options, now)
        || (backlog.isOvertaken(turn) && validity.showsMetItem(solution, turn.user(), options))) {
      backlog.outdated(turn);
      return;
    }
    try {
      boolean changed =
          sets.publish(answer, asked.options(), members, active.admit(turn.user()), now);
      catalog.served(turn.user(), answer.missing(), answer.nextReturn());

      // If nothing changed, selecting again would give the same answer.
      backlog.succeeded(turn, solution.settled() || !changed);
    } catch (SelectionFailure tooLarge) {
      fail(turn, tooLarge, asked, now);
    }
    if (catalog.read(items -> answer.missing().stream().anyMatch(items::contains))) {
      reconsider(turn.user());
    }
  }

  /** The last set may hold what the user has since seen. Without it, readers get the shared set. */
  private void fail(Turn turn, SelectionFailure failure, Definition asked, long now) {
    sets.withdraw(turn.user());
    asked.failures().report("a personal selection", failure);
    backlog.failed(turn, now);
  }
}
