package io.medley.app.api.routes;

import io.medley.app.api.transport.ConcurrencyLimit;
import io.medley.app.api.transport.Refusal;
import io.medley.schemas.Durations;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/**
 * Runs the solver work of requests, a few at a time and each for a limited time. It has threads of
 * its own, so no feed ever queues behind a request. Idle threads end, so it needs no closing.
 */
final class RequestSolverPool {
  private final ConcurrencyLimit concurrency;
  private final ThreadPoolExecutor threads;
  private final Duration timeout;

  /** Nothing waits: a request that finds so many at work is refused. */
  RequestSolverPool(int most, Duration timeout) {
    this(most, 0, "this instance works on at most " + most + " at once (http.max.solves)", timeout);
  }

  /** Up to {@code waiting} requests queue for the threads, and further ones are refused. */
  RequestSolverPool(int threadCount, int waiting, String whenFull, Duration timeout) {
    concurrency = new ConcurrencyLimit(threadCount + waiting, whenFull);
    int count = Math.max(1, threadCount);
    threads =
        new ThreadPoolExecutor(
            count,
            count,
            10,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            RequestSolverPool::newThread);
    threads.allowCoreThreadTimeOut(true);
    this.timeout = timeout;
  }

  /** Interrupts work that takes too long. It counts against the limit until it has stopped. */
  <T> T run(Supplier<T> work) {
    ConcurrencyLimit.Permit permit = concurrency.acquire();
    AtomicBoolean claimed = new AtomicBoolean();
    FutureTask<T> task =
        new FutureTask<>(
            () -> {
              if (claimed.getAndSet(true)) {
                throw new CancellationException();
              }
              try (permit) {
                return work.get();
              }
            });
    threads.execute(task);
    try {
      return task.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(e.getCause());
    } catch (TimeoutException e) {
      throw claimed.get()
          ? tookTooLong()
          : new Refusal(429, null, "the requests before this one take too long");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Refusal.unavailable("the service is stopping");
    } finally {
      // Work that never starts cannot give its place back.
      if (!claimed.getAndSet(true)) {
        permit.close();
        threads.remove(task);
      }
      task.cancel(true);
    }
  }

  private Refusal tookTooLong() {
    return Refusal.tooLarge(
        "size",
        "this takes longer than %s (http.solve.timeout); ask for a smaller size, or define a feed"
            .formatted(Durations.format(timeout)));
  }

  private static Thread newThread(Runnable work) {
    Thread thread = new Thread(work, "medley-request-solver");
    thread.setDaemon(true);
    return thread;
  }
}
