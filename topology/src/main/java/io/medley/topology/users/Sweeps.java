package io.medley.topology.users;

import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.SelectionLifeCycle;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.PrefixedStore;
import java.time.Duration;

/**
 * When a personal feed sweeps, that is, goes over all users of its partition: at once for a new or
 * deleted definition, and otherwise as the catalogue drifts from what the last sweep saw.
 */
final class Sweeps {
  /** A drift that is owed a sweep, but too small to hurry one even if it comes very often. */
  static final double SLIGHT_DRIFT = 1e-12;

  /** From this drift up, a sweep does not wait for {@code personal.refresh}. */
  private static final double MUCH_DRIFT = 0.05;

  /** After a sweep, wait this many times as long as it took. */
  private static final int REST_FACTOR = 4;

  private final SelectionLifeCycle lifeCycle = new SelectionLifeCycle();
  private final UserBacklog backlog;
  private final PrefixedStore users;
  private final long refreshMillis;

  /** The share of the items, or of the feedback, that has changed since the last sweep began. */
  private double drift;

  private long startedAt;
  private long tookMillis;
  private long endedAt = Alarm.NEVER;

  Sweeps(UserBacklog backlog, PrefixedStore users, Duration refresh) {
    this.backlog = backlog;
    this.users = users;
    this.refreshMillis = refresh.toMillis();
  }

  /** Asks for a sweep at once, in place of any that is under way. */
  void request(Trigger why) {
    if (lifeCycle.isSelecting()) {
      lifeCycle.abandon();
    }
    lifeCycle.request(why);
  }

  void drift(double share) {
    drift += share;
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
      backlog.beginSweep(users.keys(), lifeCycle.trigger());
      lifeCycle.start(now, intervalMillis);
      startedAt = now;
      drift = 0;
    }
    if (lifeCycle.isSelecting() && !backlog.isSweeping()) {
      lifeCycle.succeed(true);
      tookMillis = now - startedAt;
      endedAt = now;
    }
    return nextAt(intervalMillis);
  }

  private long nextAt(long intervalMillis) {
    if (drift > 0) {
      lifeCycle.markStale();
    }
    long rest = Math.max(REST_FACTOR * tookMillis, intervalMillis);
    return lifeCycle.startsAt(endedAt + Math.max(rest, drift >= MUCH_DRIFT ? 0 : refreshMillis));
  }
}
