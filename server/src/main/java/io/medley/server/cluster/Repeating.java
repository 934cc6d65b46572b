package io.medley.server.cluster;

import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A task that repeats on a thread of its own. A run of failures is logged once. */
public final class Repeating {
  private static final Logger LOG = LoggerFactory.getLogger(Repeating.class);
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(10);

  private final ScheduledExecutorService thread;
  private final String failureMessage;
  private final Runnable task;
  private boolean failing;

  /** Runs nothing until it is started. */
  public Repeating(String threadName, String failureMessage, Runnable task) {
    this.failureMessage = failureMessage;
    this.task = task;
    thread =
        Executors.newSingleThreadScheduledExecutor(
            work -> {
              Thread daemon = new Thread(work, threadName);
              daemon.setDaemon(true);
              return daemon;
            });
  }

  /** Runs the task after the delay, and then again a pause after each run. */
  @SuppressWarnings("FutureReturnValueIgnored") // Failures are logged.
  public void start(Duration delay, Duration pause) {
    thread.scheduleWithFixedDelay(
        this::runOnce, delay.toNanos(), pause.toNanos(), TimeUnit.NANOSECONDS);
  }

  /** Interrupts the task, and says whether it ended in good time. */
  public boolean stop() {
    thread.shutdownNow();
    try {
      return thread.awaitTermination(STOP_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private void runOnce() {
    try {
      task.run();
      failing = false;
    } catch (RuntimeException e) {
      if (!failing && !thread.isShutdown()) {
        LOG.warn("{}: {}", failureMessage, e.getMessage());
      }
      failing = true;
    }
  }
}
