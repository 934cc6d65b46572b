package io.medley.benchmarks;

import com.sun.management.ThreadMXBean;
import io.medley.schemas.Key;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Learner;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.Recommender;
import io.medley.topology.Conversions;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Learning and personal selections without Kafka; prints "name number" lines. */
public final class PersonalRun {
  private static final int WARM_ROUNDS = 8;
  private static final int ROUNDS = 5;

  private final LearnedCatalog catalog = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
  private final Map<String, History> histories = new HashMap<>();

  private PersonalRun(Ratings ratings) {
    ratings.items().forEach((id, item) -> catalog.put(Conversions.catalogItem(id, item)));
    ratings
        .byUser()
        .forEach(
            (user, past) -> {
              Key key = new Key("films", user);
              List<Reaction> all =
                  past.stream().map(one -> Conversions.reaction(key, one, 0)).toList();
              histories.put(user, History.of(all, History.DEFAULT_LIMIT));
            });
  }

  /** Takes no arguments. */
  public static void main(String[] args) {
    PersonalRun run = new PersonalRun(Ratings.read());
    run.learn(1, 3);
    run.select("default", Options.builder().build());
    run.select("limited", Options.builder().limit("*", 4).build());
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

  /** Prints the median rate of rounds over all users. */
  private void select(String name, Options options) {
    Recommender recommender = catalog.recommender(options);
    double[] rates = new double[WARM_ROUNDS + ROUNDS];
    for (int round = 0; round < rates.length; round++) {
      long start = System.nanoTime();
      for (History history : histories.values()) {
        if (recommender.select(history, List.of()).picks().size() != options.size()) {
          throw new IllegalStateException("a set is not full");
        }
      }
      rates[round] = histories.size() * 1e9 / (System.nanoTime() - start);
    }
    Arrays.sort(rates, WARM_ROUNDS, rates.length);
    System.out.println(name + " " + rates[WARM_ROUNDS + ROUNDS / 2]);
  }
}
