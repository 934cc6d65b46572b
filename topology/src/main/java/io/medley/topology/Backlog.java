package io.medley.topology;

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
final class Backlog {
  private static final int FEEDBACK = 0;
  private static final int REPAIR = 1;
  private static final int SWEEP = 2;
  private static final int[] SHARES = {8, 4, 1};

  /** A user's place; a further reason gives it a new serial number. */
  record Debt(String user, Trigger trigger, int queue, long serial) {}

  private final Shelf marks;
  private final Map<String, Debt> debts = new HashMap<>();
  private final List<Set<String>> queues =
      List.of(new LinkedHashSet<>(), new LinkedHashSet<>(), new LinkedHashSet<>());

  /** The users whom the sweep has yet to serve, in whichever queue, and its first serial number. */
  private final Set<String> unswept = new HashSet<>();

  private long sweptFrom;
  private long serial;

  /** Only feedback is marked in the store: the other reasons can be worked out again. */
  Backlog(Shelf marks) {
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
  boolean isCurrent(Debt debt) {
    return debt.equals(debts.get(debt.user()));
  }

  boolean isEmpty() {
    return debts.isEmpty();
  }

  boolean isUrgent() {
    return debts.size() > queues.get(SWEEP).size();
  }

  /** The next to be served. They stay until they are settled. */
  List<Debt> peek(int most) {
    List<Iterator<String>> heads = queues.stream().map(Set::iterator).toList();
    List<Debt> next = new ArrayList<>();
    while (next.size() < Math.min(most, debts.size())) {
      for (int queue = 0; queue < SHARES.length; queue++) {
        for (int taken = 0; taken < SHARES[queue] && heads.get(queue).hasNext(); taken++) {
          next.add(debts.get(heads.get(queue).next()));
        }
      }
    }
    return next;
  }

  /** The user has been served. If a reason has come since, the user goes to the back instead. */
  void settle(Debt served) {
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
    Debt debt = debts.get(user);
    if (debt != null) {
      queues.get(debt.queue()).remove(user);
      queues.get(debt.queue()).add(user);
    }
  }

  void forget(String user) {
    unswept.remove(user);
    Debt debt = debts.remove(user);
    if (debt != null) {
      queues.get(debt.queue()).remove(user);
      if (debt.queue() == FEEDBACK) {
        marks.mark(user, false);
      }
    }
  }

  private void owe(String user, Trigger why, int queue) {
    Debt old = debts.get(user);
    if (old != null && old.queue() < queue) {
      debts.put(user, new Debt(user, old.trigger(), old.queue(), ++serial));
      return;
    }
    if (old != null && old.queue() > queue) {
      queues.get(old.queue()).remove(user);
    }
    debts.put(user, new Debt(user, why, queue, ++serial));
    queues.get(queue).add(user);
  }
}
