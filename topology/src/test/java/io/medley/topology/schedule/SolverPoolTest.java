package io.medley.topology.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.topology.Rig;
import io.medley.topology.schedule.SolverPool.Job;
import io.medley.topology.schedule.SolverPool.Lane;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SolverPoolTest {
  private final AtomicLong clock = new AtomicLong();
  @AutoClose private final SolverPool pool = new SolverPool(1, clock::get);

  @Test
  void urgentWorkPassesAllOtherKinds() {
    for (Lane lane : new Lane[] {Lane.PERIODIC, Lane.PERIODIC_COSTLY, Lane.URGENT_COSTLY}) {
      endless(lane);
      endless(lane);
    }
    assertThat(pool.runningCount()).isEqualTo(3);

    Rig.await(pool.submit(Lane.URGENT, () -> 1)::isDone);
  }

  @Test
  void workThatTurnsOutCostlyGivesUpItsPlaceButThreadsStayBounded() {
    List<Job<?>> jobs = Stream.<Job<?>>generate(() -> endless(Lane.PERIODIC)).limit(30).toList();
    assertThat(pool.runningCount()).isEqualTo(1);

    passTime();
    assertThat(pool.runningCount()).isEqualTo(2);

    Rig.await(
        () -> {
          passTime();
          assertThat(pool.runningCount()).isLessThanOrEqualTo(20);
          return jobs.stream().filter(Job::isCancelled).count() == 18;
        });
    assertThat(jobs.subList(0, 12)).noneMatch(Job::isDone);
  }

  @Test
  void periodicWorkGivesWayToUrgentWorkButNotForEver() {
    Job<?> first = endless(Lane.URGENT);
    Job<?> periodic = endless(Lane.PERIODIC);
    Job<?> second = endless(Lane.URGENT);
    clock.addAndGet(SolverPool.QUICK_LIMIT.toNanos());
    first.cancel();
    Rig.await(second::hasStarted);
    assertThat(periodic.hasStarted()).isFalse();

    clock.incrementAndGet();
    pool.dispatch();

    assertThat(periodic.hasStarted()).isTrue();
  }

  @Test
  void workThatBurnsTheProcessorIsCostlyWhateverTheClockSays() {
    Job<?> spinning =
        pool.submit(
            Lane.URGENT,
            () -> {
              while (!Thread.interrupted()) {
                Thread.onSpinWait();
              }
              return 0;
            });

    Rig.await(spinning::isCostly);
  }

  @Test
  void workKnownToBeCostlyKeepsItsPlace() {
    endless(Lane.PERIODIC_COSTLY);
    endless(Lane.PERIODIC_COSTLY);

    passTime();

    assertThat(pool.runningCount()).isEqualTo(1);
  }

  @Test
  void cancellingFreesAPlaceWhetherTheJobRunsOrWaits() {
    Job<?> running = endless(Lane.URGENT);
    Job<?> waiting = endless(Lane.URGENT);
    Job<?> last = pool.submit(Lane.URGENT, () -> 1);

    waiting.cancel();
    running.cancel();

    Rig.await(last::isDone);
  }

  private void passTime() {
    clock.addAndGet(SolverPool.QUICK_LIMIT.toNanos() + 1);
    pool.dispatch();
  }

  private Job<?> endless(Lane lane) {
    return pool.submit(
        lane,
        () -> {
          new CountDownLatch(1).await();
          return 0;
        });
  }
}
