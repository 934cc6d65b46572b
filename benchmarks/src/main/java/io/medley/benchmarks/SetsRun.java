package io.medley.benchmarks;

import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Learner;
import io.medley.solvers.personal.Recommender;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Personal sets for a log's own users, on either build's solvers; prints "name number" lines. It
 * counts the processor time of the thread that asks.
 */
public final class SetsRun {
  /** The log on which the ranker learns trees. */
  static final String WITH_TREES = "movietweetings";

  private static final int USERS_A_ROUND = 610;
  private static final int WARM_ROUNDS = 10;
  private static final int ROUNDS = 7;
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private final LearnedCatalog catalog;
  private final List<History> users;

  private SetsRun(Ratings ratings) {
    catalog = ratings.catalog();
    Map<String, History> histories = ratings.histories();
    catalog.use(Learner.learn(Interactions.of(histories), catalog.sent().snapshot()));
    users = List.copyOf(histories.values());
  }

  /** Takes the name of a log, or nothing for MovieLens. */
  public static void main(String[] args) {
    SetsRun run = new SetsRun(args.length == 0 ? Ratings.read() : Ratings.read(args[0]));
    Map<String, Consumer<History>> kinds = new LinkedHashMap<>();
    kinds.put("default", run.setsUnder(Options.builder().build()));
    kinds.put("limited", run.setsUnder(Options.builder().limit("*", 4).build()));
    run.time(kinds);
  }

  private Consumer<History> setsUnder(Options options) {
    Recommender recommender = catalog.recommender(options);
    return user -> {
      Solution set = recommender.select(user, List.of());
      if (set.picks().size() != options.size() || set.picks().get(0).because() == null) {
        throw new IllegalStateException("a set lacks members or reasons");
      }
    };
  }

  /** Prints each kind's milliseconds for a user, in the median round. The kinds take turns. */
  private void time(Map<String, Consumer<History>> kinds) {
    Map<String, double[]> millis = new LinkedHashMap<>();
    int asked = 0;
    for (int round = -WARM_ROUNDS; round < ROUNDS; round++) {
      for (Map.Entry<String, Consumer<History>> kind : kinds.entrySet()) {
        long start = THREADS.getCurrentThreadCpuTime();
        for (int turn = 0; turn < USERS_A_ROUND; turn++) {
          kind.getValue().accept(users.get(asked++ % users.size()));
        }
        millis.computeIfAbsent(kind.getKey(), unused -> new double[ROUNDS])[Math.max(0, round)] =
            (THREADS.getCurrentThreadCpuTime() - start) / 1e6 / USERS_A_ROUND;
      }
    }
    millis.forEach(
        (name, all) ->
            System.out.println(name + " " + Arrays.stream(all).sorted().toArray()[ROUNDS / 2]));
  }
}
