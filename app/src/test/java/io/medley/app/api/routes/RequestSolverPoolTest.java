package io.medley.app.api.routes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.medley.app.api.transport.Refusal;
import java.time.Duration;
import java.util.concurrent.Semaphore;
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
}
