package io.medley.faults;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.concurrent.CompletableFuture;

/**
 * Keeps writing to a small catalogue and asking whether the service is ready, as others load it.
 */
final class Bystander {
  private static final String CATALOG = "catalogs/bystander";
  private static final Duration PAUSE = Duration.ofMillis(500);

  /**
   * What it saw.
   *
   * @param seconds how long each write took to show
   * @param troubles how many writes failed, and how often the service was not ready
   */
  record Report(DoubleSummaryStatistics seconds, int troubles) {}

  private final Stack stack;
  private final CompletableFuture<Report> report;
  private volatile boolean stopped;

  /** Makes its catalogue, and starts. */
  Bystander(Stack stack) throws IOException, InterruptedException {
    this.stack = stack;
    HttpCheck.mustWrite(stack, "PUT", CATALOG + "/items/a?wait=true", "{}");
    report = CompletableFuture.supplyAsync(this::watch, task -> new Thread(task).start());
  }

  Report stop() {
    stopped = true;
    return report.join();
  }

  private Report watch() {
    DoubleSummaryStatistics seconds = new DoubleSummaryStatistics();
    int troubles = 0;
    try {
      String url = stack.httpUrl(stack.instances().iterator().next());
      do {
        long start = System.nanoTime();
        int status =
            HttpCheck.write(stack, "PUT", CATALOG + "/items/a?wait=true", "{}").statusCode();
        seconds.accept((System.nanoTime() - start) / 1e9);
        troubles += status == 200 && HttpCheck.isReady(url) ? 0 : 1;
        Thread.sleep(PAUSE.toMillis());
      } while (!stopped);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
    return new Report(seconds, troubles);
  }
}
