package io.medley.server.routes;

import io.medley.schemas.Durations;
import io.medley.server.transport.ConcurrencyLimit;
import io.medley.server.transport.ConcurrencyLimit.Permit;
import io.medley.server.transport.Refusal;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs the solver work of requests, a few at a time and each for a limited time. It has threads of
 * its own, so no feed ever queues behind a request. Idle threads end, so it needs no closing.
 *
 * <p>All work starts in the quick lane. What proves slow moves to a second lane, so that quick work
 * never waits long behind it. If that lane is busy, the work is stopped, and starts over in its
 * turn.
 */
final class RequestSolverPool {
  private static final Duration SLOW = Duration.ofMillis(250);

  private final Lane quick;
  private final Lane slow;
  private final Duration timeout;
  private final Executor threads =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          10,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          RequestSolverPool::newThread);

  /** Nothing waits: a request that finds so many at work in its lane is refused. */
  RequestSolverPool(int most, Duration timeout) {
    this(most, 0, "this instance works on at most " + most + " at once (http.max.solves)", timeout);
  }

  /** Up to {@code waiting} requests queue for the places of each lane, and more are refused. */
  RequestSolverPool(int places, int waiting, String whenFull, Duration timeout) {
    quick = new Lane(places, waiting, whenFull);
    slow = new Lane(places, waiting, whenFull);
    this.timeout = timeout;
  }

  /**
   * Interrupts work that takes too long. It keeps its place until it has stopped.
   *
   * @param work may be run twice
   */
  <T> T run(Supplier<T> work) {
    long deadline = System.nanoTime() + timeout.toNanos();
    try {
      try (Job<T> first = new Job<>(work, quick.awaitPlace(deadline))) {
        T result = first.resultWithin(Math.min(SLOW.toNanos(), deadline - System.nanoTime()));
        if (result != null) {
          return result;
        } else if (deadline - System.nanoTime() <= 0 || first.moveTo(slow)) {
          return finish(first, deadline);
        }
      }
      try (Job<T> second = new Job<>(work, slow.awaitPlace(deadline))) {
        return finish(second, deadline);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Refusal.unavailable("the service is stopping");
    }
  }

  private <T> T finish(Job<T> job, long deadline) throws InterruptedException {
    T result = job.resultWithin(deadline - System.nanoTime());
    if (result != null) {
      return result;
    }
    boolean mostlyWaited = deadline - job.startedAt < timeout.toNanos() / 2;
    throw mostlyWaited
        ? waitedTooLong()
        : Refusal.tooLarge(
            "size",
            "this takes longer than %s (http.solve.timeout); ask for a smaller size, or define a feed"
                .formatted(Durations.format(timeout)));
  }

  private static Refusal waitedTooLong() {
    return new Refusal(429, null, "the requests before this one take too long");
  }

  private static Thread newThread(Runnable work) {
    Thread thread = new Thread(work, "medley-request-solver");
    thread.setDaemon(true);
    return thread;
  }

  /** Places for work, and a bounded queue for them. */
  private static final class Lane {
    private final Semaphore places;
    private final ConcurrencyLimit workingOrWaiting;

    Lane(int count, int waiting, String whenFull) {
      places = new Semaphore(count, true);
      workingOrWaiting = new ConcurrencyLimit(count + waiting, whenFull);
    }

    /** Refuses with 429 if the queue is full, or if no place comes free by the deadline. */
    Permit awaitPlace(long deadline) throws InterruptedException {
      Permit admission = workingOrWaiting.acquire();
      boolean placed = false;
      try {
        placed = places.tryAcquire(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
      } finally {
        if (!placed) {
          admission.close();
        }
      }
      if (!placed) {
        throw waitedTooLong();
      }
      return () -> {
        places.release();
        admission.close();
      };
    }
  }

  /** One run of some work, which starts at once. Closing it interrupts the work. */
  private final class Job<T> implements AutoCloseable {
    private final long startedAt = System.nanoTime();
    private final FutureTask<T> task;

    /** Null once the work has stopped. */
    private @Nullable Permit place;

    Job(Supplier<T> work, Permit firstPlace) {
      place = firstPlace;
      // The place is free before the result shows, so that the caller's next request finds it.
      task =
          new FutureTask<>(
              () -> {
                try (Permit held = this::leavePlace) {
                  return work.get();
                }
              });
      threads.execute(
          () -> {
            task.run();
            // Work that is cancelled before it starts cannot give its place back.
            leavePlace();
          });
    }

    /** Null if the work is still going on by then. */
    @Nullable T resultWithin(long nanos) throws InterruptedException {
      try {
        return task.get(nanos, TimeUnit.NANOSECONDS);
      } catch (TimeoutException stillWorking) {
        return null;
      } catch (ExecutionException e) {
        throw e.getCause() instanceof RuntimeException cause
            ? cause
            : new IllegalStateException(e.getCause());
      }
    }

    /** False if the work needs a place, and the lane has none free. */
    synchronized boolean moveTo(Lane lane) throws InterruptedException {
      if (place != null) {
        Permit next;
        try {
          next = lane.awaitPlace(System.nanoTime());
        } catch (Refusal busy) {
          return false;
        }
        place.close();
        place = next;
      }
      return true;
    }

    @Override
    public void close() {
      task.cancel(true);
    }

    private synchronized void leavePlace() {
      if (place != null) {
        place.close();
        place = null;
      }
    }
  }
}
