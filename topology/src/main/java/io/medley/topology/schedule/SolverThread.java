package io.medley.topology.schedule;

import io.medley.solvers.threads.Cancellation;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A thread of the {@link SolverPool}. While it learns, it gives way to urgent selections. */
final class SolverThread extends Thread implements Cancellation.GivesWay {
  /** However much is urgent, learning runs for this long, and then pauses for at most that long. */
  private static final long RUN_NANOS = 2_000_000;

  private static final long PAUSE_NANOS = 8_000_000;

  private final BooleanSupplier urgentWorkRuns;
  private boolean learning;
  private long resumedAt;

  SolverThread(Runnable work, String name, BooleanSupplier urgentWorkRuns) {
    super(work, name);
    this.urgentWorkRuns = urgentWorkRuns;
    setDaemon(true);
  }

  /** Says what the current thread, which must be one of these, is about to do. */
  static void setLearning(boolean learning) {
    ((SolverThread) currentThread()).learning = learning;
  }

  @Override
  public void giveWay() {
    if (learning && urgentWorkRuns.getAsBoolean() && System.nanoTime() - resumedAt > RUN_NANOS) {
      LockSupport.parkNanos(PAUSE_NANOS);
      resumedAt = System.nanoTime();
    }
  }
}
