package io.medley.topology.split;

import io.medley.schemas.Text;
import io.medley.solvers.limits.Backoff;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.SelectionFailure;
import io.medley.topology.schedule.SelectionLifeCycle;
import io.medley.topology.schedule.SelectionRunner;
import io.medley.topology.schedule.Trigger;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Some of a shard's items, which a solver thread chooses again as the items change. */
final class Offer implements SelectionRunner.Outcomes<Collection<String>> {
  private static final Logger LOG = LoggerFactory.getLogger(Offer.class);

  /** The pause after a job, unless another is asked for. */
  private static final Backoff REST = Backoff.times(4);

  /** With so many of its items gone, it is made again at once, whatever its interval. */
  private static final int MOST_LOSSES = 20;

  private final String catalog;
  private final String token;
  private final long intervalMillis;
  private final Callable<Collection<String>> choose;
  private final WantedIds wanted;
  private final SelectionLifeCycle lifeCycle = new SelectionLifeCycle();
  private final SelectionRunner<Collection<String>> runner;
  private Set<String> ids = Set.of();
  private int losses;
  private long startedRevision;
  private long madeRevision = -1;

  /** The token is that of the feed that it is for, and the callable runs on a solver thread. */
  Offer(
      PartContext part,
      String token,
      long intervalMillis,
      Callable<Collection<String>> choose,
      WantedIds wanted) {
    this.catalog = part.catalog();
    this.token = token;
    this.intervalMillis = intervalMillis;
    this.choose = choose;
    this.wanted = wanted;
    runner = new SelectionRunner<>(part.shard().pool(), part.shard().settings().solverTimeout());
    lifeCycle.request(Trigger.FEED);
  }

  /** Whether it has been made from the items as they were at this revision, or later. */
  boolean hasSeen(long revision) {
    return madeRevision >= revision;
  }

  /** Makes it again without waiting for the interval. */
  void hurry() {
    lifeCycle.request(Trigger.FEED);
  }

  /** Notes that an item has left the catalogue. */
  void lose(String id) {
    if (ids.contains(id) && ++losses == MOST_LOSSES) {
      hurry();
    }
  }

  /**
   * Collects a result, starts a job that is due, and returns when to be called again.
   *
   * @param nextRound periodic jobs wait until then
   * @param beforeStart takes the snapshot that a job reads
   */
  long advance(long revision, long nextRound, Runnable beforeStart, long now) {
    runner.collect(this, now);
    if (revision != startedRevision) {
      lifeCycle.markStale();
    }
    if (lifeCycle.startsAt(nextRound) <= now) {
      beforeStart.run();
      lifeCycle.start(now, REST.atLeast(intervalMillis).after(lastTookMillis()));
      runner.start(lifeCycle.trigger().isUrgent(), choose);
      startedRevision = revision;
      losses = 0;
    }
    return isRunning() ? now + Alarm.TICK_MILLIS : lifeCycle.startsAt(nextRound);
  }

  boolean isRunning() {
    return lifeCycle.isSelecting();
  }

  long lastTookMillis() {
    return runner.lastTook().toMillis();
  }

  /** Stops its job, and takes its ids back. */
  void withdraw() {
    runner.cancel();
    wanted.replace(token, ids, List.of());
    ids = Set.of();
  }

  @Override
  public void finished(Collection<String> chosen, long now) {
    Set<String> before = ids;
    ids = new HashSet<>(chosen);
    madeRevision = startedRevision;
    lifeCycle.succeed(true);
    wanted.replace(token, before, ids);
  }

  @Override
  public void failed(SelectionFailure failure, long now) {
    LOG.warn(
        "A shard of {} could not choose its candidates, and tries again: {}",
        Text.quoted(catalog),
        failure.getMessage());
    lifeCycle.fail(now);
  }

  @Override
  public void evicted(long now) {
    lifeCycle.abandon();
  }
}
