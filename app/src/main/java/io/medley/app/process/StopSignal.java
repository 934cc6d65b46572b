package io.medley.app.process;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jline.utils.Signals;

/**
 * Turns SIGTERM, Ctrl-C, a hang-up or an interrupt into a request to stop, so that a command can
 * close what it holds and exit with 0. A second signal ends the process at once.
 */
public final class StopSignal implements AutoCloseable {
  private final CountDownLatch requested = new CountDownLatch(1);
  private final Map<String, Object> replaced = new HashMap<>();

  /** Listens until it is closed. */
  public StopSignal() {
    for (String signal : List.of("TERM", "INT", "HUP")) {
      replaced.put(signal, Signals.register(signal, this::onSignal));
    }
  }

  /** Whether the command should end. */
  public boolean isRequested() {
    return await(Duration.ZERO);
  }

  /** Waits for a request, and says whether it came in time. */
  public boolean await(Duration longest) {
    try {
      return requested.await(longest.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      // The flag stays clear: Kafka cannot close cleanly on an interrupted thread.
      requested.countDown();
      return true;
    }
  }

  @Override
  public void close() {
    replaced.forEach(Signals::unregister);
  }

  private void onSignal() {
    if (requested.getCount() == 0) {
      Runtime.getRuntime().halt(1);
    }
    requested.countDown();
  }
}
