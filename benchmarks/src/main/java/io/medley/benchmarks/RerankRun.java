package io.medley.benchmarks;

import io.medley.solvers.Options;
import io.medley.solvers.Reranker;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.objective.Top;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Re-ranks the results of searches, from their bare vectors and scores to a set. Each of the first
 * titles is one search. It prints "name number" lines, as mmr.py does.
 */
public final class RerankRun {
  private static final int SEARCHES = 50;
  private static final int WARM_ROUNDS = 200;
  private static final int ROUNDS = 40;
  private static final Options TEN = Options.builder().size(10).build();

  /** The titles nearest to one, best first, and each one's cosine with it. */
  private record Search(String[] ids, float[][] vectors, double[] scores) {
    static Search of(float[][] titles, int query, int results) {
      double[] cosines = new double[titles.length];
      for (int title = 0; title < titles.length; title++) {
        for (int d = 0; d < Embeddings.DIMENSION && title != query; d++) {
          cosines[title] += titles[title][d] * titles[query][d];
        }
      }
      int[] best = Top.of(cosines, results);
      return new Search(
          IntStream.of(best).mapToObj(title -> "title" + title).toArray(String[]::new),
          IntStream.of(best).mapToObj(title -> titles[title].clone()).toArray(float[][]::new),
          IntStream.of(best).mapToDouble(title -> cosines[title]).toArray());
    }

    Solution rerank() {
      List<CatalogItem> items = new ArrayList<>(ids.length);
      for (int i = 0; i < ids.length; i++) {
        items.add(new CatalogItem(ids[i], List.of(), vectors[i], scores[i], 0, null));
      }
      return Reranker.rerank(items, TEN);
    }

    double meanScore(Solution set) {
      List<String> all = Arrays.asList(ids);
      return set.ids().stream().mapToDouble(id -> scores[all.indexOf(id)]).average().orElseThrow();
    }
  }

  private RerankRun() {}

  /** Takes the file of the titles' vectors. */
  public static void main(String[] args) throws IOException {
    float[][] titles = Embeddings.read(Path.of(args[0]));
    for (int results : new int[] {200, 1_000}) {
      List<Search> searches =
          IntStream.range(0, SEARCHES).mapToObj(one -> Search.of(titles, one, results)).toList();
      for (int round = 0; round < WARM_ROUNDS; round++) {
        searches.forEach(search -> search.rerank().upperBound());
      }
      double millis = 0;
      double measured = 0;
      double score = 0;
      double mean = 0;
      double closest = 0;
      for (Search search : searches) {
        millis += medianMillis(() -> search.rerank().ids()) / SEARCHES;
        measured += medianMillis(() -> search.rerank().upperBound()) / SEARCHES;
        Solution set = search.rerank();
        score += search.meanScore(set) / SEARCHES;
        mean += Objects.requireNonNull(set.meanSimilarity()) / SEARCHES;
        closest += Objects.requireNonNull(set.maxSimilarity()) / SEARCHES;
      }
      System.out.println("millis " + results + " " + millis);
      System.out.println("measured " + results + " " + measured);
      System.out.println("mean score " + results + " " + score);
      System.out.println("mean similarity " + results + " " + mean);
      System.out.println("closest pair " + results + " " + closest);
    }
  }

  private static double medianMillis(Runnable work) {
    long[] nanos = new long[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      long start = System.nanoTime();
      work.run();
      nanos[round] = System.nanoTime() - start;
    }
    Arrays.sort(nanos);
    return nanos[ROUNDS / 2] / 1e6;
  }
}
