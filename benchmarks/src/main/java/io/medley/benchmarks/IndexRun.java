package io.medley.benchmarks;

import static io.medley.benchmarks.IndexSetsRun.OPTIONS;
import static io.medley.benchmarks.IndexSetsRun.medianMillis;

import io.medley.solvers.Options;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.Request;
import io.medley.solvers.personal.rank.Strategy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/** Personal sets from {@link ManyTitles} through the index; prints "name number" lines. */
public final class IndexRun {
  private static final int CANDIDATES = 200;
  private static final int USERS_COMPARED = 40;
  private static final int ROUNDS = 100;
  private static final int REPLACED_EACH_ROUND = 1_000;

  private final ManyTitles items;

  private IndexRun(ManyTitles items) {
    this.items = items;
  }

  /** Takes the file of the titles' vectors, and the number of items. */
  public static void main(String[] args) throws IOException {
    IndexRun run =
        new IndexRun(new ManyTitles(Embeddings.read(Path.of(args[0])), Integer.parseInt(args[1])));
    long start = System.nanoTime();
    run.items.catalog.recommender(OPTIONS).awaitIndex();
    System.out.println("build " + (System.nanoTime() - start) / 1e9);
    run.measure("");
    run.churn();
    run.measure(" after");
  }

  private void measure(String when) {
    Recommender recommender = items.catalog.recommender(OPTIONS);
    IndexSetsRun.measure(items, when);
    System.out.println("recall" + when + " " + recall(OPTIONS));
    if (when.isEmpty()) {
      Options genre = Options.builder().only("genre1").build();
      Options rare = Options.builder().only(ManyTitles.RARE).build();
      System.out.println("genre recall " + recall(genre));
      System.out.println("genre millis " + medianMillis(recommender.with(genre), items.users(50)));
      System.out.println("rare millis " + medianMillis(recommender.with(rare), items.users(50)));
    }
  }

  /** The share of the scan's candidates by content that the index finds too. */
  private double recall(Options options) {
    Recommender indexed = items.catalog.recommender(options, Strategy.named("content"));
    Recommender scanning = indexed.withoutIndex();
    long found = 0;
    for (History user : items.users(USERS_COMPARED)) {
      found +=
          indexed.top(user, CANDIDATES).stream()
              .filter(scanning.top(user, CANDIDATES)::contains)
              .count();
    }
    return (double) found / CANDIDATES / USERS_COMPARED;
  }

  /** Replaces items, and after each round times a search that must find the newest. */
  private void churn() {
    double[] millis = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      CatalogItem newest = items.replaceOne();
      for (int more = 1; more < REPLACED_EACH_ROUND; more++) {
        newest = items.replaceOne();
      }
      long start = System.nanoTime();
      Request search = Request.EMPTY.query(newest.features());
      if (!items.catalog.recommender(OPTIONS).recommend(search).ids().contains(newest.id())) {
        throw new IllegalStateException("a new item was not found");
      }
      millis[round] = (System.nanoTime() - start) / 1e6;
    }
    System.out.println("catch up " + Arrays.stream(millis).sorted().toArray()[ROUNDS / 2]);
  }
}
