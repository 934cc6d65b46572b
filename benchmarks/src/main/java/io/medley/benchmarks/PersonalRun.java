package io.medley.benchmarks;

import com.sun.management.ThreadMXBean;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Learner;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.Map;

/** Learning without Kafka; prints "name number" lines. */
public final class PersonalRun {
  private final LearnedCatalog catalog;
  private final Map<String, History> histories;

  private PersonalRun(Ratings ratings) {
    catalog = ratings.catalog();
    histories = ratings.histories();
  }

  /** Takes no arguments. */
  public static void main(String[] args) {
    PersonalRun run = new PersonalRun(Ratings.read());
    run.learn(1, 3);

    run.learn(10, 1);
  }

  /** Learns from so many copies of each user, and prints the quickest of the rounds. */
  private void learn(int copies, int rounds) {
    Map<String, History> all = new HashMap<>();
    for (int copy = 0; copy < copies; copy++) {
      String prefix = copy + "-";
      histories.forEach((user, history) -> all.put(prefix + user, history));
    }
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long nanos = Long.MAX_VALUE;
    long bytes = Long.MAX_VALUE;
    for (int round = 0; round < rounds; round++) {
      long allocated = threads.getCurrentThreadAllocatedBytes();
      long start = System.nanoTime();
      catalog.use(Learner.learn(Interactions.of(all), catalog.sent().snapshot()));
      nanos = Math.min(nanos, System.nanoTime() - start);
      bytes = Math.min(bytes, threads.getCurrentThreadAllocatedBytes() - allocated);
    }
    System.out.println("millis " + copies + " " + nanos / 1e6);
    System.out.println("megabytes " + copies + " " + bytes / 1e6);
  }
}
