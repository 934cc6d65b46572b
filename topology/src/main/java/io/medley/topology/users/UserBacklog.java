package io.medley.topology.users;

import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.SelectionLifeCycle;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoreWalk;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The users whose set in one feed is not current, each with its {@link SelectionLifeCycle}. A user
 * is here once, however many reasons pile up, and leaves when nothing more is owed.
 *
 * <p>Every reason survives a restart. The feed stores whether it owes a sweep, and for any other
 * reason the user is marked in the store. Memory holds only so many: after a flood of feedback, the
 * rest have their mark alone until there is room.
 */
final class UserBacklog {
  /** The queues, most urgent first. Each has a share of every batch, so that none starves. */
  private enum Priority {
    FEEDBACK(8),
    REPAIR(4),
    ROUTINE(1);

    final int share;

    Priority(int share) {
      this.share = share;
    }
  }

  /**
   * One user's selection, from its start until it is reported back.
   *
   * @param sweep how many sweeps had begun when it started
   */
  record Turn(String user, Trigger trigger, long sweep) {}

  private static final class WaitingUser {
    final SelectionLifeCycle lifeCycle = new SelectionLifeCycle();

    /** The queue that the user is in; null for none. */
    @Nullable Priority priority;

    boolean marked;

    /** Whether the last result was out of date. */
    boolean wasOutdated;
  }

  /** Whatever reads users from the store fills a queue up to this length. */
  private static final int REFILLED_TO = 1_000;

  private static final int LONGEST_QUEUE = 4_000;

  private final PrefixedStore storedMarks;

  private final Map<String, WaitingUser> waiting = new HashMap<>();
  private final Map<Priority, Set<String>> queues = new EnumMap<>(Priority.class);

  /** Users whose sets are unsettled and wait for the feed's interval, the earliest first. */
  private final Set<String> stale = new LinkedHashSet<>();

  /** The users whom the latest sweep has yet to serve, in whichever queue. */
  private final Set<String> unswept = new HashSet<>();

  private long sweeps;

  /** The pass over the marks, while some may be of users who are not in memory. */
  private @Nullable StoreWalk unread;

  private Trigger whyUnread = Trigger.RESTORE;

  /** Whether a user may have been marked behind that pass. */
  private boolean passAgain;

  UserBacklog(PrefixedStore storedMarks) {
    this.storedMarks = storedMarks;
    for (Priority priority : Priority.values()) {
      queues.put(priority, new LinkedHashSet<>());
    }
    unread = new StoreWalk(storedMarks);
    readMarks();
  }

  void requestForFeedback(String user) {
    if (waiting.containsKey(user) || queue(Priority.FEEDBACK).size() < LONGEST_QUEUE) {
      request(user, Trigger.FEEDBACK, Priority.FEEDBACK);
      mark(user);
    } else {
      storedMarks.mark(user, true);
      passAgain = unread != null;
      unread = unread == null ? new StoreWalk(storedMarks) : unread;
      whyUnread = Trigger.FEEDBACK;
    }
  }

  /** Takes in the users who have their mark alone, as far as there is room. */
  void readMarks() {
    while (unread != null && room(Priority.FEEDBACK) > 0) {
      if (!unread.step(room(Priority.FEEDBACK), (user, unused) -> requestMarked(user))) {
        unread = passAgain ? new StoreWalk(storedMarks) : null;
        passAgain = false;
      }
    }
  }

  /** A member of the user's set has left or changed. */
  void requestRepair(String user, Trigger why) {
    request(user, why, Priority.REPAIR);
    mark(user);
  }

  /** Selects for one user when there is time. */
  void requestRoutine(String user) {
    request(user, Trigger.INTERVAL, Priority.ROUTINE);
    mark(user);
  }

  int roomForRepairs() {
    return room(Priority.REPAIR);
  }

  boolean hasRoomForRoutine() {
    return queue(Priority.ROUTINE).size() < LONGEST_QUEUE;
  }

  int roomInSweep() {
    return REFILLED_TO - unswept.size();
  }

  /** Turns that are running already do not count for the new sweep. */
  void beginSweep() {
    sweeps++;
  }

  void requestForSweep(String user, Trigger why) {
    request(user, why, Priority.ROUTINE);
    unswept.add(user);
  }

  boolean isSweeping() {
    return !unswept.isEmpty();
  }

  /** Queues the stale users whose interval has passed, and returns when the next one's will. */
  long queueStaleUsers(long now) {
    while (!stale.isEmpty()) {
      String user = stale.iterator().next();
      long startsAt = get(user).lifeCycle.startsAt(0);
      if (startsAt > now) {
        return startsAt;
      }
      request(user, Trigger.INTERVAL, Priority.ROUTINE);
    }
    return Alarm.NEVER;
  }

  /** Whether any user is queued or being selected for. */
  boolean hasWork() {
    return waiting.size() > stale.size();
  }

  boolean isUrgent() {
    return !queue(Priority.FEEDBACK).isEmpty() || !queue(Priority.REPAIR).isEmpty();
  }

  /** Whether another selection has been requested since this turn started. */
  boolean isOvertaken(Turn turn) {
    return get(turn.user()).lifeCycle.isOvertaken();
  }

  /**
   * Starts the turns of about this many users. They keep their places in the queues, and every turn
   * must be reported back before the next call.
   */
  List<Turn> start(int most, long now, long intervalMillis) {
    Map<Priority, Iterator<String>> heads = new EnumMap<>(Priority.class);
    queues.forEach((priority, users) -> heads.put(priority, users.iterator()));
    List<Turn> turns = new ArrayList<>();
    while (turns.size() < Math.min(most, waiting.size() - stale.size())) {
      heads.forEach(
          (priority, users) -> {
            for (int taken = 0; taken < priority.share && users.hasNext(); taken++) {
              String user = users.next();
              SelectionLifeCycle lifeCycle = get(user).lifeCycle;
              lifeCycle.start(now, intervalMillis);
              turns.add(new Turn(user, lifeCycle.trigger(), sweeps));
            }
          });
    }
    return turns;
  }

  /** The batch ended before it came to this user, who keeps their place. */
  void notReached(Turn turn) {
    get(turn.user()).lifeCycle.abandon();
  }

  /** The result was out of date. The user keeps their place once, and then goes to the back. */
  void outdated(Turn turn) {
    WaitingUser entry = get(turn.user());
    entry.lifeCycle.abandon();
    if (entry.wasOutdated) {
      refile(turn.user());
    } else {
      entry.wasOutdated = true;
    }
  }

  void succeeded(Turn turn, boolean settled) {
    get(turn.user()).lifeCycle.succeed(settled);
    served(turn);
  }

  /** There is no timed retry, which would hold up the other users; the next reason brings one. */
  void failed(Turn turn, long now) {
    get(turn.user()).lifeCycle.fail(now);
    served(turn);
  }

  /** Drops all that is owed to the user, whose turn must not be running. */
  void forget(String user) {
    unswept.remove(user);
    WaitingUser entry = waiting.remove(user);
    if (entry != null) {
      leaveQueue(user, entry);
    }
    if (entry == null ? hasUnreadMark(user) : entry.marked) {
      storedMarks.mark(user, false);
    }
  }

  private void served(Turn turn) {
    if (turn.sweep() == sweeps) {
      unswept.remove(turn.user());
    }
    refile(turn.user());
  }

  /** Puts a user whose turn has ended where the new state belongs. */
  private void refile(String user) {
    WaitingUser entry = get(user);
    entry.wasOutdated = false;
    if (entry.lifeCycle.isDue()) {
      Set<String> queue = queue(Objects.requireNonNull(entry.priority));
      queue.remove(user);
      queue.add(user);
    } else if (entry.lifeCycle.isStale()) {
      leaveQueue(user, entry);
      stale.add(user);
      mark(user);
    } else {
      forget(user);
    }
  }

  /** The most urgent of a user's reasons decides the queue and the trigger. */
  private void request(String user, Trigger why, Priority priority) {
    WaitingUser entry = waiting.computeIfAbsent(user, this::newEntry);
    if (entry.priority != null && entry.priority.compareTo(priority) < 0) {
      entry.lifeCycle.request(entry.lifeCycle.trigger());
      return;
    }
    entry.lifeCycle.request(why);
    if (entry.priority != priority) {
      leaveQueue(user, entry);
      entry.priority = priority;
      queue(priority).add(user);
    }
  }

  private void leaveQueue(String user, WaitingUser entry) {
    (entry.priority == null ? stale : queue(entry.priority)).remove(user);
    entry.priority = null;
  }

  private void mark(String user) {
    WaitingUser entry = get(user);
    if (!entry.marked) {
      entry.marked = true;
      storedMarks.mark(user, true);
    }
  }

  private void requestMarked(String user) {
    if (!waiting.containsKey(user)) {
      request(user, whyUnread, Priority.FEEDBACK);
    }
  }

  private WaitingUser newEntry(String user) {
    WaitingUser entry = new WaitingUser();
    entry.marked = hasUnreadMark(user);
    return entry;
  }

  private boolean hasUnreadMark(String user) {
    return unread != null && storedMarks.get(user) != null;
  }

  private int room(Priority priority) {
    return REFILLED_TO - queue(priority).size();
  }

  private WaitingUser get(String user) {
    return Objects.requireNonNull(waiting.get(user));
  }

  private Set<String> queue(Priority priority) {
    return Objects.requireNonNull(queues.get(priority));
  }
}
