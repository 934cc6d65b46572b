package io.medley.topology.users;

import io.medley.solvers.limits.Backoff;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.SelectionLifeCycle;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoreWalk;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * When a personal feed sweeps, that is, goes over all users of its partition, the active ones
 * first: at once for a new or deleted definition, and otherwise as the catalogue drifts from what
 * the last sweep saw.
 */
final class Sweeps {
  /** A drift that is owed a sweep, but too small to hurry one even if it comes very often. */
  static final double SLIGHT_DRIFT = 1e-12;

  /** From this drift up, a sweep does not wait for {@code personal.refresh}. */
  private static final double MUCH_DRIFT = 0.05;

  /** The pause after a sweep. */
  private static final Backoff REST = Backoff.times(4);

  private final SelectionLifeCycle lifeCycle = new SelectionLifeCycle();
  private final UserBacklog backlog;
  private final PrefixedStore users;
  private final long refreshMillis;
  private final ActiveUsers active;

  /** The share of the items, or of the feedback, that has changed since the last sweep began. */
  private double drift;

  /** The users whom the sweep has yet to hand to the backlog; null when there are none. */
  private @Nullable StoreWalk rest;

  private Set<String> ahead = Set.of();
  private Trigger why = Trigger.INTERVAL;

  private long startedAt;
  private long tookMillis;
  private long endedAt = Alarm.NEVER;

  Sweeps(UserBacklog backlog, PrefixedStore users, ActiveUsers active, Duration refresh) {
    this.active = active;
    this.backlog = backlog;
    this.users = users;
    this.refreshMillis = refresh.toMillis();
  }

  /** Asks for a sweep at once, in place of any that is under way. */
  void request(Trigger reason) {
    if (lifeCycle.isSelecting()) {
      lifeCycle.abandon();
    }
    lifeCycle.request(reason);
  }

  void drift(double share) {
    drift += share;
  }

  boolean isDue() {
    return lifeCycle.isDue();
  }

  /** Whether a restart should be followed by a sweep at once. */
  boolean isOwed() {
    return lifeCycle.isDue() || lifeCycle.isSelecting() || drift >= MUCH_DRIFT;
  }

  /** Begins a sweep that is due, ends one that is done, and returns when the next is due. */
  long advance(long intervalMillis, long now) {
    // After a restart, the waits count from the first call.
    endedAt = Math.min(endedAt, now);
    if (nextAt(intervalMillis) <= now) {
      why = lifeCycle.trigger();
      backlog.beginSweep();
      ahead = active.copy();
      ahead.forEach(user -> backlog.requestForSweep(user, why));
      rest = new StoreWalk(users);
      lifeCycle.start(now, intervalMillis);
      startedAt = now;
      drift = 0;
    }
    handOver();
    if (lifeCycle.isSelecting() && rest == null && !backlog.isSweeping()) {
      lifeCycle.succeed(true);
      tookMillis = now - startedAt;
      endedAt = now;
    }
    return nextAt(intervalMillis);
  }

  private void handOver() {
    while (rest != null && backlog.roomInSweep() > 0) {
      if (!rest.step(backlog.roomInSweep(), (user, unused) -> sweep(user))) {
        rest = null;
        ahead = Set.of();
      }
    }
  }

  private void sweep(String user) {
    if (!ahead.contains(user)) {
      backlog.requestForSweep(user, why);
    }
  }

  private long nextAt(long intervalMillis) {
    if (drift > 0) {
      lifeCycle.markStale();
    }
    long pause = Math.max(REST.after(tookMillis), intervalMillis);
    return lifeCycle.startsAt(endedAt + Math.max(pause, drift >= MUCH_DRIFT ? 0 : refreshMillis));
  }
}
