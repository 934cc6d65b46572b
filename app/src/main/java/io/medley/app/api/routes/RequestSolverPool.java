package io.medley.app.api.routes;

import io.medley.app.api.transport.ConcurrencyLimit;
import io.medley.app.api.transport.Refusal;
import io.medley.schemas.Durations;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/**
 * Runs the solver work of requests, a few at a time and each for a limited time. It has threads of
 * its own, so no feed ever queues behind a request.
 */
final class RequestSolverPool {
  private final ConcurrencyLimit concurrency;
  private final Duration timeout;

  RequestSolverPool(int most, Duration timeout) {
    this.concurrency =
        new ConcurrencyLimit(
            most, "this instance works on at most " + most + " at once (http.max.solves)");
    this.timeout = timeout;
  }

  /** Interrupts work that takes too long. It counts against the limit until it has stopped. */
  <T> T run(Supplier<T> work) {
    CompletableFuture<T> result = new CompletableFuture<>();
    ConcurrencyLimit.Permit permit = concurrency.acquire();
    Thread thread =
        new Thread(
            () -> {
              try {
                T value;
                try (permit) {
                  value = work.get();
                }
                result.complete(value);
              } catch (RuntimeException | Error e) {
                result.completeExceptionally(e);
              }
            },
            "medley-request-solver");
    thread.setDaemon(true);
    thread.start();
    try {
      return result.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(e.getCause());
    } catch (TimeoutException e) {
      throw Refusal.tooLarge(
          "size",
          "this takes longer than %s (http.solve.timeout); ask for a smaller size, or define a feed"
              .formatted(Durations.format(timeout)));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Refusal.unavailable("the service is stopping");
    } finally {
      thread.interrupt();
    }
  }
}
