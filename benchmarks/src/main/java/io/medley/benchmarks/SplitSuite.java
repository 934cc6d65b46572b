package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;
import io.medley.solvers.ObjectiveKind;
import java.util.List;

/**
 * A split catalogue beside the whole one: the value of its sets, its throughput and its latency.
 */
final class SplitSuite implements Suite {
  private static final List<Integer> SHARDS = List.of(2, 4, 16);

  @Override
  public void run(Bench bench) throws Exception {
    quality(bench, "the films", "0", "20000");
    // With the default audience, the owner holds all of the films.
    quality(bench, "the films, audience 200", "0", "200");
    quality(bench, "100,000 items", "100000", "20000");

    Figures run = bench.forkService(StreamRun.class, "3g", "80", "4");
    bench.figure("100,000 items and 10 feeds, flat out, whole", run.get("whole"), "/s");
    bench.figure("on four shards", run.get("split"), "/s");
    bench.atLeast(
        "as a share of the whole catalogue's rate",
        100 * run.get("split") / run.get("whole"),
        "%",
        80);
    bench.figure("flat out, the mean time between a feed's sets", run.get("seconds a set"), "s");
    bench.figure("at 1,000 updates a second: chosen items deleted", run.get("deletions"), "");
    bench.figure("from deletion until no feed shows it, median", run.get("p50"), "ms");
    bench.atMost("from deletion until no feed shows it, p99", run.get("p99"), "ms", 1000);
  }

  private static void quality(Bench bench, String what, String... args) throws Exception {
    Figures shares = bench.fork(SplitQualityRun.class, "3g", args);
    for (String objective : ObjectiveKind.names()) {
      double lowest =
          SHARDS.stream()
              .mapToDouble(shards -> shares.get(objective + " " + shards))
              .min()
              .orElseThrow();
      bench.atLeast(what + ": " + objective + ", at worst", lowest, "%", 99.5);
    }
  }
}
