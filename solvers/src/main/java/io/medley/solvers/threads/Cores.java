package io.medley.solvers.threads;

import io.medley.solvers.Internal;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Spreads kernel work over the cores. The caller works too, and waits only for helpers that have
 * begun, so a busy pool delays nobody.
 */
@Internal
public final class Cores {
  /** The most threads that share one job. */
  public static final int COUNT = Runtime.getRuntime().availableProcessors();

  /** Less work than this, in multiply-adds, is done sooner than another thread wakes. */
  private static final long WORTH_SHARING = 4_000_000;

  /** One part of a job. */
  public interface Part {
    /**
     * Does part {@code index}. No two threads have the same {@code worker}, which is below {@link
     * #COUNT}.
     */
    void run(int index, int worker);
  }

  private Cores() {}

  /** The work of comparing so many pairs, for {@link #share}. */
  public static long work(long pairs, int dimension) {
    return pairs * (dimension + 16);
  }

  /** Runs parts {@code 0} to {@code count - 1}, in parallel if the whole is enough work. */
  public static void share(int count, long work, Part part) {
    Cancellation.check();
    if (work < WORTH_SHARING) {
      for (int index = 0; index < count; index++) {
        part.run(index, 0);
      }
    } else {
      new Job(count, part).run();
    }
  }

  private static final class Job {
    private final int count;
    private final Part part;
    private final AtomicInteger next = new AtomicInteger();
    private final Phaser working = new Phaser(1);
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    Job(int count, Part part) {
      this.count = count;
      this.part = part;
    }

    void run() {
      for (int helper = 1; helper < Math.min(COUNT, count); helper++) {
        int worker = helper;
        ForkJoinPool.commonPool().execute(() -> help(worker));
      }
      work(0);
      working.arriveAndAwaitAdvance();
      if (failure.get() instanceof Error error) {
        throw error;
      }
      if (failure.get() instanceof RuntimeException exception) {
        throw exception;
      }
    }

    private void help(int worker) {
      working.register();
      work(worker);
      working.arriveAndDeregister();
    }

    private void work(int worker) {
      try {
        for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
          Cancellation.check();
          part.run(index, worker);
        }
      } catch (RuntimeException | Error e) {
        failure.compareAndSet(null, e);
        next.set(count);
      }
    }
  }
}
