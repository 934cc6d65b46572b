package io.medley.app.api;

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
final class Workshop {
  private final Gate gate;
  private final Duration timeout;

  Workshop(int most, Duration timeout) {
    this.gate =
        new Gate(most, "this instance works on at most " + most + " at once (http.max.solves)");
    this.timeout = timeout;
  }

  /** Interrupts work that takes too long. Its place is free once it has really stopped. */
  <T> T run(Supplier<T> work) {
    CompletableFuture<T> result = new CompletableFuture<>();
    Gate.Pass pass = gate.enter();
    Thread thread =
        new Thread(
            () -> {
              try {
                T value;
                try (pass) {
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
      throw Problem.tooLarge(
          "size",
          "this takes longer than %s (http.solve.timeout); ask for a smaller size, or define a feed"
              .formatted(Durations.format(timeout)));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Problem.unavailable("the service is stopping");
    } finally {
      thread.interrupt();
    }
  }
}
