package io.medley.topology.schedule;

import io.medley.schemas.Durations;
import io.medley.solvers.Internal;
import io.medley.topology.schedule.SolverPool.Job;
import io.medley.topology.schedule.SolverPool.Lane;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Runs one feed's selections on the {@link SolverPool}, one job at a time. It picks the lane from
 * what the last job cost, and enforces {@code solver.timeout}. It is for one stream thread.
 */
@Internal
public final class SelectionRunner<T> {
  /** Hears how a job ended, during {@link #collect}. */
  public interface Outcomes<T> {
    void finished(T result, long now);

    void failed(SelectionFailure failure, long now);

    /** The pool took the job's thread back. Started again, it will queue in a costly lane. */
    void evicted(long now);
  }

  private final SolverPool pool;
  private final Duration timeout;
  private @Nullable Job<T> job;
  private Duration lastTook = Duration.ZERO;
  private boolean costly;

  public SelectionRunner(SolverPool pool, Duration timeout) {
    this.pool = pool;
    this.timeout = timeout;
  }

  /** After a restart, chooses the first lane by how long the feed's stored selections took. */
  public void expect(double solveMillis) {
    costly = solveMillis > SolverPool.QUICK_LIMIT.toMillis();
  }

  public void start(boolean urgent, Callable<T> work) {
    if (job != null) {
      throw new IllegalStateException("a feed runs one job at a time");
    }
    job = pool.submit(Lane.of(urgent, costly), work);
  }

  /** Whether there is a job that is still waiting for a thread. */
  public boolean isQueued() {
    return job != null && !job.hasStarted();
  }

  /** Whether that job waits in a lane for periodic work. */
  public boolean isQueuedAsPeriodic() {
    return job != null && !job.hasStarted() && !job.lane().isUrgent();
  }

  /** How long the last collected job ran. */
  public Duration lastTook() {
    return lastTook;
  }

  /** Reports the job's outcome if it has ended or run out of time, and otherwise does nothing. */
  public void collect(Outcomes<T> outcomes, long now) {
    Job<T> ended = job;
    if (ended == null || !(ended.isDone() || ended.spent().compareTo(timeout) > 0)) {
      return;
    }
    job = null;
    lastTook = ended.spent();
    costly = ended.isCostly();
    if (!ended.isDone()) {
      ended.cancel();
      String why = "it took longer than solver.timeout, " + Durations.format(timeout);
      outcomes.failed(new SelectionFailure(why, null), now);
    } else if (ended.isCancelled()) {
      costly = true;
      outcomes.evicted(now);
    } else {
      try {
        outcomes.finished(ended.result(), now);
      } catch (ExecutionException e) {
        outcomes.failed(new SelectionFailure(String.valueOf(e.getCause()), e.getCause()), now);
      }
    }
  }

  /** Stops the job, if there is one. No outcome is reported for it. */
  public void cancel() {
    if (job != null) {
      costly |= job.isCostly();
      job.cancel();
      job = null;
    }
  }
}
