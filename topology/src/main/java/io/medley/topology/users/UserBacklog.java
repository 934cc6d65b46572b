package io.medley.topology.users;

import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.SelectionLifeCycle;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.PrefixedStore;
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
 * <p>Every reason survives a restart. A lost or changed member is found again by comparing the
 * stored sets with the catalogue, and the feed stores whether it owes a sweep. For any other reason
 * the user is marked in the store.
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
  }

  private final PrefixedStore storedMarks;
  private final Set<String> marked = new HashSet<>();
  private final Map<String, WaitingUser> waiting = new HashMap<>();
  private final Map<Priority, Set<String>> queues = new EnumMap<>(Priority.class);

  /** Users whose sets are unsettled and wait for the feed's interval, the earliest first. */
  private final Set<String> stale = new LinkedHashSet<>();

  /** The users whom the latest sweep has yet to serve, in whichever queue. */
  private final Set<String> unswept = new HashSet<>();

  private long sweeps;

  UserBacklog(PrefixedStore storedMarks) {
    this.storedMarks = storedMarks;
    for (Priority priority : Priority.values()) {
      queues.put(priority, new LinkedHashSet<>());
    }
    marked.addAll(storedMarks.keys());
    marked.forEach(user -> request(user, Trigger.RESTORE, Priority.FEEDBACK));
  }

  void requestForFeedback(String user) {
    mark(user);
    request(user, Trigger.FEEDBACK, Priority.FEEDBACK);
  }

  /** A member of the user's set has left or changed. */
  void requestRepair(String user, Trigger why) {
    request(user, why, Priority.REPAIR);
  }

  /** Selects for one user when there is time. */
  void requestRoutine(String user) {
    mark(user);
    request(user, Trigger.INTERVAL, Priority.ROUTINE);
  }

  void beginSweep(List<String> users, Trigger why) {
    sweeps++;
    users.forEach(user -> request(user, why, Priority.ROUTINE));
    unswept.addAll(users);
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

  /** The result was out of date, so the user goes to the back of the queue. */
  void outdated(Turn turn) {
    get(turn.user()).lifeCycle.abandon();
    refile(turn.user());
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
    if (marked.remove(user)) {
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
    WaitingUser entry = waiting.computeIfAbsent(user, unused -> new WaitingUser());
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
    if (marked.add(user)) {
      storedMarks.mark(user, true);
    }
  }

  private WaitingUser get(String user) {
    return Objects.requireNonNull(waiting.get(user));
  }

  private Set<String> queue(Priority priority) {
    return Objects.requireNonNull(queues.get(priority));
  }
}
