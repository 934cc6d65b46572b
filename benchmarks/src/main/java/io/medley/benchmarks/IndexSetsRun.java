package io.medley.benchmarks;

import io.medley.solvers.Options;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Recommender;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.List;

/** Personal sets from {@link ManyTitles} on either build's solvers; prints "name number" lines. */
public final class IndexSetsRun {
  static final Options OPTIONS = Options.builder().build();

  private IndexSetsRun() {}

  /** Takes the file of the titles' vectors, and the number of items. */
  public static void main(String[] args) throws IOException {
    ManyTitles items = new ManyTitles(Embeddings.read(Path.of(args[0])), Integer.parseInt(args[1]));
    items.catalog.recommender(OPTIONS).awaitIndex();
    measure(items, "");
  }

  /** Prints the time for a set, and the live heap. */
  static void measure(ManyTitles items, String when) {
    Recommender recommender = items.catalog.recommender(OPTIONS);
    medianMillis(recommender, items.users(600));
    System.out.println("millis" + when + " " + medianMillis(recommender, items.users(200)));
    System.out.println("megabytes" + when + " " + liveMegabytes(items, recommender));
  }

  static double medianMillis(Recommender recommender, List<History> users) {
    return users.stream()
        .mapToDouble(user -> millis(recommender, user))
        .sorted()
        .toArray()[users.size() / 2];
  }

  /** The heap in use while these are alive. */
  private static double liveMegabytes(ManyTitles items, Recommender recommender) {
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
