package io.medley.topology.schedule;

import io.medley.solvers.limits.Backoff;
import io.medley.solvers.threads.Cancellation;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A thread of the {@link SolverPool}. While it learns, it gives way to urgent selections. */
final class SolverThread extends Thread implements Cancellation.GivesWay {
  /** However much is urgent, learning runs for at least this long between two pauses. */
  private static final long RUN_NANOS = 2_000_000;

  /** Some steps of learning are long, so the pause follows the time that it has run. */
  private static final Backoff PAUSE_NANOS = Backoff.times(9).atMost(500_000_000);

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
    SolverThread thread = (SolverThread) currentThread();
    thread.learning = learning;
    thread.resumedAt = System.nanoTime();
  }

  @Override
  public void giveWay() {
    long ran = learning ? System.nanoTime() - resumedAt : 0;
    if (ran > RUN_NANOS) {
      if (urgentWorkRuns.getAsBoolean()) {
        LockSupport.parkNanos(PAUSE_NANOS.after(ran));
      }
      resumedAt = System.nanoTime();
    }
  }
}
