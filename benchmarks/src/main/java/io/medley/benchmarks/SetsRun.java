package io.medley.benchmarks;

import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Learner;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.Page;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.Request;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Personal sets for a log's own users, on either build's solvers; prints "name number" lines. It
 * counts the processor time of the thread that asks.
 */
public final class SetsRun {
  /** A log on which the ranker learns trees. */
  private static final String WITH_TREES = "amazon-toys";

  private static final int USERS_A_ROUND = 610;
  private static final int WARM_ROUNDS = 8;
  private static final int ROUNDS = 5;
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private final LearnedCatalog catalog;
  private int asked;
  private final Model model;
  private final List<History> users;

  private SetsRun(Ratings ratings) {
    catalog = ratings.catalog();
    Map<String, History> histories = ratings.histories();
    model = Learner.learn(Interactions.of(histories), catalog.sent().snapshot());
    catalog.use(model);
    users = List.copyOf(histories.values());
  }

  /** Takes no arguments. */
  public static void main(String[] args) {
    SetsRun toys = new SetsRun(Ratings.read(WITH_TREES));
    SetsRun films = new SetsRun(Ratings.read());
    Map<String, Runnable> kinds = new LinkedHashMap<>();
    kinds.put("limited", films.setsUnder(Options.builder().limit("*", 4).build()));
    kinds.put("toys", toys.setsUnder(Options.builder().build()));
    if (Build.current() == Build.TODAY) {
      System.out.println("trees " + toys.model.scorers().nextClick().forest().trees().size());
      kinds.put("row", films.setsUnder(Options.builder().build()));
      kinds.put("page", films.pagesOf("Comedy", "Drama", "Thriller", "Romance"));
    }
    time(kinds);
  }

  private Runnable setsUnder(Options options) {
    Recommender recommender = catalog.recommender(options);
    return () -> {
      Solution set = recommender.select(nextUser(), List.of());
      if (set.picks().size() != options.size() || set.picks().get(0).because() == null) {
        throw new IllegalStateException("a set lacks members or reasons");
      }
    };
  }

  /** A row of any films for the user, and one of each of these genres. */
  private Runnable pagesOf(String... genres) {
    Options any = Options.builder().build();
    Recommender recommender = catalog.recommender(any);
    return () -> {
      Request user = Request.EMPTY.user(nextUser());
      Page page = new Page(recommender).row(any, user);
      Stream.of(genres).forEach(genre -> page.row(Options.builder().only(genre).build(), user));
      page.select();
    };
  }

  private History nextUser() {
    return users.get(asked++ % users.size());
  }

  /** Prints each kind's milliseconds for a user, in the median round. The kinds take turns. */
  private static void time(Map<String, Runnable> kinds) {
    Map<String, double[]> millis = new LinkedHashMap<>();

    for (int round = -WARM_ROUNDS; round < ROUNDS; round++) {
      for (Map.Entry<String, Runnable> kind : kinds.entrySet()) {
        long start = THREADS.getCurrentThreadCpuTime();
        for (int turn = 0; turn < USERS_A_ROUND; turn++) {
          kind.getValue().run();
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
