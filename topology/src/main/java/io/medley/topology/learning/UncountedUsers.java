package io.medley.topology.learning;

import io.medley.topology.store.PrefixedStore;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The users whose history has changed since their windows were written, by pseudonym, in the order
 * of their turns. While events are few, a turn comes at once. Once they are many, each user waits a
 * moment, so that a user's next events can share the writes of the first.
 */
final class UncountedUsers {
  static final long WAIT_MILLIS = 3_000;

  /** So many windows a second are written without a wait, or at one go after a quiet time. */
  static final int WINDOWS_A_SECOND = 2_000;

  static final int WINDOWS_IN_A_BURST = 10_000;

  private final PrefixedStore marks;
  private final Map<String, Long> waitingSince = new LinkedHashMap<>();
  private long allowance = WINDOWS_IN_A_BURST;
  private long now;

  UncountedUsers(PrefixedStore marks) {
    this.marks = marks;
    marks.keys().forEach(pseudonym -> waitingSince.put(pseudonym, 0L));
  }

  /** Users who are added from now on count as waiting since this moment. */
  void setTime(long millis) {
    long passed = Math.max(0, millis - now);
    allowance = Math.min(WINDOWS_IN_A_BURST, allowance + passed * WINDOWS_A_SECOND / 1_000);
    now = millis;
  }

  /** Returns whether the user was not waiting yet. */
  boolean add(String pseudonym) {
    boolean added = waitingSince.putIfAbsent(pseudonym, now) == null;
    if (added) {
      marks.mark(pseudonym, true);
    }
    return added;
  }

  void remove(String pseudonym) {
    if (waitingSince.remove(pseudonym) != null) {
      marks.mark(pseudonym, false);
    }
  }

  int size() {
    return waitingSince.size();
  }

  /** The user whose turn has come, or null; in a hurry, nobody waits. */
  @Nullable String next(boolean hurry) {
    if (waitingSince.isEmpty()) {
      return null;
    }
    Map.Entry<String, Long> first = waitingSince.entrySet().iterator().next();
    // A clock that has been set back ends the wait too.
    boolean waited = Math.abs(now - first.getValue()) >= WAIT_MILLIS;
    return hurry || waited || allowance > 0 ? first.getKey() : null;
  }

  /** Notes what a turn has cost. */
  void spent(int windows) {
    allowance = Math.max(-WINDOWS_A_SECOND, allowance - windows);
  }
}
