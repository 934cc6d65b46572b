package io.medley.solvers.threads;

import io.medley.solvers.Internal;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.Lock;

/** Lets a long loop stop when its thread is interrupted. */
@Internal
public final class Cancellation {
  private Cancellation() {}

  /** Throws a {@link CancellationException} on an interrupted thread, which stays interrupted. */
  public static void check() {
    if (Thread.currentThread() instanceof GivesWay polite) {
      polite.giveWay();
    }
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the selection was interrupted");
    }
  }

  /** Waits for a lock, unless the thread is interrupted. */
  public static void lock(Lock lock) {
    try {
      lock.lockInterruptibly();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      check();
    }
  }

  /** A thread that may have to let more urgent work have its core for a moment, at each check. */
  public interface GivesWay {
    /** Returns when the thread may go on. */
    void giveWay();
  }
}
