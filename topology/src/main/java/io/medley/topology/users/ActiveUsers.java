package io.medley.topology.users;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The users of one feed and partition who were last heard from. Only they have anything in memory,
 * and they are served before all others.
 */
final class ActiveUsers {
  static final int MOST = 2_000;

  private final Set<String> oldestFirst = new LinkedHashSet<>();
  private final Consumer<String> onIdle;

  /** The consumer is given each user who has to make room. */
  ActiveUsers(Consumer<String> onIdle) {
    this.onIdle = onIdle;
  }

  void heardFrom(String user) {
    oldestFirst.remove(user);
    oldestFirst.add(user);
    if (oldestFirst.size() > MOST) {
      remove(oldestFirst.iterator().next());
    }
  }

  /** Whether the user is active. While there is room, as after a restart, any user becomes so. */
  boolean admit(String user) {
    return oldestFirst.contains(user) || (oldestFirst.size() < MOST && oldestFirst.add(user));
  }

  void remove(String user) {
    if (oldestFirst.remove(user)) {
      onIdle.accept(user);
    }
  }

  Set<String> copy() {
    return new LinkedHashSet<>(oldestFirst);
  }
}
