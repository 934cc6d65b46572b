package io.medley.benchmarks;

import io.medley.solvers.Options;
import io.medley.solvers.RankBy;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Page;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.Request;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Users' requests with and without rules, in turns, while the items' stock changes; prints "name
 * number" lines. It counts the processor time of the thread that asks.
 */
public final class RulesRun {
  private static final int CONTEXTS = 50;
  private static final int DIMENSION = 64;
  private static final int TOPICS = 2_000;
  private static final int GENRES = 20;
  private static final int LICENCES = 200;
  private static final int SHELVES = 1_000;
  private static final int HISTORY = 20;
  private static final int WARMING_ROUNDS = 8;
  private static final int ROUNDS = 6;

  /** Requests see the changes in batches, and this is a second's worth. */
  private static final int CHANGES_A_ROUND = 10_000;

  private static final int USERS_A_ROUND = 100;
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private final SplittableRandom random = new SplittableRandom(1);
  private final LearnedCatalog catalog = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
  private final int size;
  private final Map<String, Double> millis = new TreeMap<>();

  private RulesRun(int size) {
    this.size = size;
  }

  /** Takes the number of items. */
  public static void main(String[] args) {
    RulesRun run = new RulesRun(Integer.parseInt(args[0]));
    run.stock();
    Recommender first = run.catalog.recommender(Options.builder().build());
    first.awaitIndex();
    for (int round = 0; round < WARMING_ROUNDS; round++) {
      run.round();
    }
    run.millis.clear();
    for (int round = 0; round < ROUNDS; round++) {
      run.round();
    }
    run.millis.replaceAll((name, total) -> total / ROUNDS / USERS_A_ROUND);
    Recommender last = run.catalog.recommender(rare(CONTEXTS).build());
    run.time("first", () -> last.recommend(run.user()));
    run.millis.forEach((name, each) -> System.out.println(name + " " + each));
  }

  private void round() {
    for (int change = 0; change < CHANGES_A_ROUND; change++) {
      CatalogItem item = Objects.requireNonNull(catalog.sent().get("item" + random.nextInt(size)));
      catalog.put(item.withAvailable(random.nextInt(20) > 0));
    }
    Recommender items = catalog.recommender(Options.builder().build());
    // So many changes at once are indexed in the background, and requests meanwhile scan.
    items.awaitIndex();
    items.recommend(user());
    for (int turn = 0; turn < USERS_A_ROUND; turn++) {
      int context = turn % CONTEXTS;
      // Each has a user of its own, or the first would fill the processor's caches for the others.
      time("plain", () -> items.with(Options.builder().build()).recommend(user()));
      time("half", () -> items.with(half(context).build()).recommend(user()));
      time("rare", () -> items.with(rare(context).build()).recommend(user()));
      time("page", () -> page(items, user()));
    }
  }

  private static List<Solution> page(Recommender items, Request user) {
    return new Page(items)
        .row(Options.builder().rankBy(RankBy.HISTORY).build(), user)
        .row(Options.builder().build(), user)
        .row(Options.builder().rankBy(RankBy.SCORE).build(), user)
        .row(Options.builder().rankBy(RankBy.NEWEST).build(), user)
        .row(Options.builder().only("genre1").build(), user)
        .select();
  }

  private static Options.Builder half(int context) {
    return Options.builder()
        .where("context.country in item.countries")
        .context("country", "c" + context);
  }

  private static Options.Builder rare(int context) {
    return Options.builder().where("item.shelf == context.shelf").context("shelf", context);
  }

  private void time(String name, Supplier<Object> request) {
    long start = THREADS.getCurrentThreadCpuTime();
    Object answer = request.get();
    millis.merge(name, (THREADS.getCurrentThreadCpuTime() - start) / 1e6, Double::sum);
    if (answer instanceof Solution set && set.shortfall() != null) {
      throw new IllegalStateException(name + ": " + set.shortfall());
    }
  }

  /** Likes items of three topics. */
  private Request user() {
    int[] topics = random.ints(3, 0, TOPICS).toArray();
    List<Reaction> likes = new ArrayList<>();
    for (int time = 1; time <= HISTORY; time++) {
      int item = topics[time % topics.length] + TOPICS * random.nextInt(size / TOPICS);
      likes.add(new Reaction("item" + item, Reaction.Kind.LIKE, 0, time));
    }
    return Request.EMPTY.user(History.of(likes, History.DEFAULT_LIMIT));
  }

  private void stock() {
    float[][] topics = new float[TOPICS][];
    Arrays.setAll(topics, unused -> around(new float[DIMENSION], 1));
    List<List<String>> licences =
        Stream.generate(
                () ->
                    IntStream.range(0, CONTEXTS)
                        .filter(unused -> random.nextBoolean())
                        .mapToObj(c -> "c" + c)
                        .toList())
            .limit(LICENCES)
            .toList();
    for (int item = 0; item < size; item++) {
      catalog.put(
          CatalogItem.of(
                  "item" + item,
                  List.of("genre" + item % GENRES),
                  around(topics[item % TOPICS], 0.7f))
              .withScore(random.nextDouble())
              .withAttributes(
                  Map.of(
                      "countries", licences.get(random.nextInt(LICENCES)),
                      "shelf", random.nextInt(SHELVES),
                      "published", Instant.ofEpochSecond(random.nextInt(1 << 30)))));
    }
  }

  private float[] around(float[] centre, float spread) {
    float[] vector = centre.clone();
    for (int d = 0; d < vector.length; d++) {
      vector[d] += spread * (random.nextFloat() - 0.5f);
    }
    return vector;
  }
}
