package io.medley.solvers.threads;

import io.medley.solvers.Internal;
import java.util.concurrent.CancellationException;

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

  /** A thread that may have to let more urgent work have its core for a moment, at each check. */
  public interface GivesWay {
    /** Returns when the thread may go on. */
    void giveWay();
  }
}
