package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;
import java.util.Map;
import java.util.TreeMap;

/** Ten of a search's results, beside maximal marginal relevance (MMR) in NumPy. */
final class RerankSuite implements Suite {
  /** By the number of results, how many times MMR's time is allowed. */
  private static final Map<Integer, Integer> ALLOWED = new TreeMap<>(Map.of(200, 2, 1_000, 1));

  @Override
  public void run(Bench bench) throws Exception {
    String vectors = Embeddings.ofTitles(bench).toString();
    Figures mmr = bench.python("mmr.py", vectors);
    Figures medley = bench.fork(RerankRun.class, "1g", vectors);
    ALLOWED.forEach(
        (results, times) -> {
          String of = "10 of " + results + ", ";
          double peer = mmr.get("millis " + results);
          bench.figure(of + "MMR in NumPy", peer, "ms");
          bench.atMost(of + "Medley", medley.get("millis " + results), "ms", times * peer);
          for (String measure : new String[] {"mean score", "mean similarity", "closest pair"}) {
            bench.figure(of + measure + ", MMR", mmr.get(measure + " " + results), "");
            bench.figure(of + measure + ", Medley", medley.get(measure + " " + results), "");
          }
        });
  }
}
