package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Ten of a search's results, beside maximal marginal relevance (MMR) at the same mean score. */
final class RerankSuite implements Suite {
  /** By the number of results, how many times MMR's time is allowed. */
  private static final Map<Integer, Double> ALLOWED = new TreeMap<>(Map.of(200, 1.0, 1_000, 0.5));

  @Override
  public void run(Bench bench) throws Exception {
    String vectors = Embeddings.ofTitles(bench).toString();
    Figures medley = bench.fork(RerankRun.class, "1g", vectors);
    Stream<String> scores =
        ALLOWED.keySet().stream()
            .map(results -> results + "=" + medley.get("mean score " + results));
    Figures mmr =
        bench.python("mmr.py", Stream.concat(Stream.of(vectors), scores).toArray(String[]::new));
    ALLOWED.forEach(
        (results, times) -> {
          String of = "10 of " + results + ", ";
          double peer = mmr.get("millis " + results);
          bench.figure(of + "MMR in NumPy", peer, "ms");
          bench.atMost(of + "Medley", medley.get("millis " + results), "ms", times * peer);
          bench.figure(
              of + "Medley, with its bound and measures", medley.get("measured " + results), "ms");
          for (String measure : new String[] {"mean score", "mean similarity", "closest pair"}) {
            bench.figure(of + measure + ", MMR", mmr.get(measure + " " + results), "");
            bench.figure(of + measure + ", Medley", medley.get(measure + " " + results), "");
          }
        });
  }
}
