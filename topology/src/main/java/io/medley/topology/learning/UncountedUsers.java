package io.medley.topology.learning;

import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.solvers.personal.pairs.Sequences;
import io.medley.topology.store.PrefixedStore;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The users whose history has changed since their windows were written, by pseudonym, in the order
 * of their turns. While events are few, a turn comes at once. Once they are many, each user waits a
 * moment, so that a user's next events can share the writes of the first.
 *
 * <p><em>Live</em> users, who have just acted, queue apart from those whose past is being loaded.
 */
final class UncountedUsers {
  static final long WAIT_MILLIS = 3_000;

  /** So many windows a second are written without a wait, or at one go after a quiet time. */
  static final int WINDOWS_A_SECOND = 2_000;

  static final int WINDOWS_IN_A_BURST = 10_000;

  private static final long LIVE_FOR_MILLIS = 60_000;

  private record Turn(String pseudonym, boolean live, long dueAt, long number) {}

  private static final Comparator<Turn> EARLIEST_FIRST =
      Comparator.comparingLong(Turn::dueAt).thenComparingLong(Turn::number);

  private final PrefixedStore marks;
  private final Map<String, Turn> turns = new HashMap<>();
  private final NavigableSet<Turn> ofLiveUsers = new TreeSet<>(EARLIEST_FIRST);
  private final NavigableSet<Turn> ofOthers = new TreeSet<>(EARLIEST_FIRST);
  private long turnsGiven;
  private long allowance = WINDOWS_IN_A_BURST;
  private long now;

  /** Nobody is live until the time is known. */
  private long liveSince = Long.MAX_VALUE;

  UncountedUsers(PrefixedStore marks) {
    this.marks = marks;
    marks.keys().forEach(pseudonym -> enqueue(pseudonym, false, 0));
  }

  /** Users who are added from now on count as waiting since this moment. */
  void setTime(long millis) {
    long passed = Math.max(0, millis - now);
    allowance = Math.min(WINDOWS_IN_A_BURST, allowance + passed * WINDOWS_A_SECOND / 1_000);
    now = millis;
    liveSince = millis - LIVE_FOR_MILLIS;
  }

  /** Adds a user who is not live, and returns whether they were not waiting yet. */
  boolean add(String pseudonym) {
    boolean added = !turns.containsKey(pseudonym);
    if (added) {
      marks.mark(pseudonym, true);
      enqueue(pseudonym, false, WAIT_MILLIS);
    }
    return added;
  }

  /** The same for a user who now has this history, and may be live. */
  boolean add(String pseudonym, List<ItemHistory> history) {
    boolean added = add(pseudonym);
    if (!history.isEmpty()
        && history.get(history.size() - 1).time() > liveSince
        && ofOthers.remove(turns.get(pseudonym))) {
      // An event changes fewer windows of a short history, so there is less to gain by waiting.
      int windows = Math.min(history.size(), Sequences.WINDOW);
      enqueue(pseudonym, true, WAIT_MILLIS * windows / Sequences.WINDOW);
    }
    return added;
  }

  void remove(String pseudonym) {
    Turn turn = turns.remove(pseudonym);
    if (turn != null) {
      queue(turn.live).remove(turn);
      marks.mark(pseudonym, false);
    }
  }

  int size() {
    return turns.size();
  }

  /** The user of one queue whose turn has come, or null; in a hurry, nobody waits. */
  @Nullable String next(boolean live, boolean hurry) {
    if (queue(live).isEmpty()) {
      return null;
    }
    Turn first = queue(live).first();
    // A clock that has been set back ends the wait too.
    boolean waited = first.dueAt <= now || first.dueAt > now + WAIT_MILLIS;
    return hurry || waited || allowance > 0 ? first.pseudonym : null;
  }

  /** Notes what a turn has cost. */
  void spent(int windows) {
    allowance = Math.max(-WINDOWS_A_SECOND, allowance - windows);
  }

  private void enqueue(String pseudonym, boolean live, long waitMillis) {
    Turn turn = new Turn(pseudonym, live, now + waitMillis, turnsGiven++);
    turns.put(pseudonym, turn);
    queue(live).add(turn);
  }

  private NavigableSet<Turn> queue(boolean live) {
    return live ? ofLiveUsers : ofOthers;
  }
}
