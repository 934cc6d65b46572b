package io.medley.benchmarks;

import io.medley.solvers.Options;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Recommender;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.List;

/** The first release's personal sets from {@link ManyTitles}; prints "name number" lines. */
public final class ScanRun {
  static final Options OPTIONS = Options.builder().build();

  private ScanRun() {}

  /** Takes the file of the titles' vectors, and the number of items. */
  public static void main(String[] args) throws IOException {
    ManyTitles items = new ManyTitles(Embeddings.read(Path.of(args[0])), Integer.parseInt(args[1]));
    Recommender recommender = items.catalog.recommender(OPTIONS);
    medianMillis(recommender, items.users(30));
    System.out.println("millis " + medianMillis(recommender, items.users(30)));
    System.out.println("megabytes " + liveMegabytes(items, recommender));
  }

  static double medianMillis(Recommender recommender, List<History> users) {
    return users.stream()
        .mapToDouble(user -> millis(recommender, user))
        .sorted()
        .toArray()[users.size() / 2];
  }

  /** The heap in use while these are alive. */
  static double liveMegabytes(ManyTitles items, Recommender recommender) {
    try {
      System.gc();
      return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6;
    } finally {
      Reference.reachabilityFence(items);
      Reference.reachabilityFence(recommender);
    }
  }

  private static double millis(Recommender recommender, History user) {
    long start = System.nanoTime();
    if (recommender.select(user, List.of()).picks().size() != OPTIONS.size()) {
      throw new IllegalStateException("a set is not full");
    }
    return (System.nanoTime() - start) / 1e6;
  }
}
