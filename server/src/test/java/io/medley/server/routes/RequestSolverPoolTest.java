package io.medley.server.routes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.medley.server.transport.Refusal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RequestSolverPoolTest {
  @Test
  void workThatRunsTooLongIsInterruptedAndHoldsItsPlaceUntilItStops() {
    RequestSolverPool pool = new RequestSolverPool(1, Duration.ofMillis(100));
    Semaphore mayStop = new Semaphore(0);

    assertThatThrownBy(
            () ->
                pool.run(
                    () -> {
                      mayStop.acquireUninterruptibly();
                      if (Thread.interrupted()) {
                        mayStop.release(2);
                      }
                      return "late";
                    }))
        .isInstanceOfSatisfying(Refusal.class, e -> assertThat(e.status()).isEqualTo(413));
    assertThatThrownBy(() -> pool.run(() -> "next"))
        .isInstanceOfSatisfying(Refusal.class, e -> assertThat(e.status()).isEqualTo(429));

    mayStop.release();
    await().ignoreException(Refusal.class).until(() -> pool.run(() -> true));
    assertThat(mayStop.availablePermits()).as("it saw the interrupt").isEqualTo(2);
  }

  @Test
  void quickWorkPassesAnyAmountOfSlowWorkWhichStillEnds() throws Exception {
    RequestSolverPool pool = new RequestSolverPool(1, 8, "full", Duration.ofHours(1));
    CountDownLatch started = new CountDownLatch(3);
    CountDownLatch mayEnd = new CountDownLatch(1);
    Supplier<String> slow =
        () -> {
          started.countDown();
          try {
            mayEnd.await();
            return "slow";
          } catch (InterruptedException e) {
            return "stopped";
          }
        };
    ExecutorService callers = Executors.newCachedThreadPool();
    try {
      List<Future<String>> answers =
          Stream.generate(() -> callers.submit(() -> pool.run(slow))).limit(3).toList();
      assertThat(started.await(30, TimeUnit.SECONDS)).isTrue();

      assertThat(pool.run(() -> "quick")).isEqualTo("quick");

      mayEnd.countDown();
      for (Future<String> answer : answers) {
        assertThat(answer.get()).isEqualTo("slow");
      }
    } finally {
      callers.shutdownNow();
    }
  }
}
