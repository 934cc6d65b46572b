package io.medley.topology.users;

import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.PrefixedStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The users who are owed a set. Each is here once, however many reasons pile up. Feedback is served
 * first, then sets that lost a member, then sweeps, in shares so that none starves.
 */
final class UserBacklog {
  private static final int FEEDBACK = 0;
  private static final int REPAIR = 1;
  private static final int SWEEP = 2;
  private static final int[] SHARES = {8, 4, 1};

  /** A user's place; a further reason gives it a new serial number. */
  record WaitingUser(String user, Trigger trigger, int queue, long serial) {}

  private final PrefixedStore marks;
  private final Map<String, WaitingUser> waitingUsers = new HashMap<>();
  private final List<Set<String>> queues =
      List.of(new LinkedHashSet<>(), new LinkedHashSet<>(), new LinkedHashSet<>());

  /** The users whom the sweep has yet to serve, in whichever queue, and its first serial number. */
  private final Set<String> unswept = new HashSet<>();

  private long sweptFrom;
  private long serial;

  /** Only feedback is marked in the store: the other reasons can be worked out again. */
  UserBacklog(PrefixedStore marks) {
    this.marks = marks;
    marks.keys().forEach(user -> owe(user, Trigger.RESTORE, FEEDBACK));
  }

  void oweForFeedback(String user) {
    if (!queues.get(FEEDBACK).contains(user)) {
      marks.mark(user, true);
    }
    owe(user, Trigger.FEEDBACK, FEEDBACK);
  }

  void oweForMember(String user, Trigger why) {
    owe(user, why, REPAIR);
  }

  void oweInSweep(String user, Trigger why) {
    owe(user, why, SWEEP);
  }

  void sweep(List<String> users, Trigger why) {
    sweptFrom = serial + 1;
    users.forEach(user -> oweInSweep(user, why));
    unswept.addAll(users);
  }

  boolean isSweeping() {
    return !unswept.isEmpty();
  }

  /** Whether no further reason has come for this user. */
  boolean isCurrent(WaitingUser waiting) {
    return waiting.equals(waitingUsers.get(waiting.user()));
  }

  boolean isEmpty() {
    return waitingUsers.isEmpty();
  }

  boolean isUrgent() {
    return waitingUsers.size() > queues.get(SWEEP).size();
  }

  /** The next to be served. They stay until they are settled. */
  List<WaitingUser> peek(int most) {
    List<Iterator<String>> heads = queues.stream().map(Set::iterator).toList();
    List<WaitingUser> next = new ArrayList<>();
    while (next.size() < Math.min(most, waitingUsers.size())) {
      for (int queue = 0; queue < SHARES.length; queue++) {
        for (int taken = 0; taken < SHARES[queue] && heads.get(queue).hasNext(); taken++) {
          next.add(waitingUsers.get(heads.get(queue).next()));
        }
      }
    }
    return next;
  }

  /** The user has been served. If a reason has come since, the user goes to the back instead. */
  void settle(WaitingUser served) {
    if (served.serial() >= sweptFrom) {
      unswept.remove(served.user());
    }
    if (isCurrent(served)) {
      forget(served.user());
    } else {
      postpone(served.user());
    }
  }

  void postpone(String user) {
    WaitingUser waiting = waitingUsers.get(user);
    if (waiting != null) {
      queues.get(waiting.queue()).remove(user);
      queues.get(waiting.queue()).add(user);
    }
  }

  void forget(String user) {
    unswept.remove(user);
    WaitingUser waiting = waitingUsers.remove(user);
    if (waiting != null) {
      queues.get(waiting.queue()).remove(user);
      if (waiting.queue() == FEEDBACK) {
        marks.mark(user, false);
      }
    }
  }

  private void owe(String user, Trigger why, int queue) {
    WaitingUser old = waitingUsers.get(user);
    if (old != null && old.queue() < queue) {
      waitingUsers.put(user, new WaitingUser(user, old.trigger(), old.queue(), ++serial));
      return;
    }
    if (old != null && old.queue() > queue) {
      queues.get(old.queue()).remove(user);
    }
    waitingUsers.put(user, new WaitingUser(user, why, queue, ++serial));
    queues.get(queue).add(user);
  }
}
