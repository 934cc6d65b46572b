package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;
import io.medley.experiments.chart.Axis;
import io.medley.experiments.chart.LineChart;
import io.medley.experiments.chart.Point;
import io.medley.experiments.chart.Series;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Time and memory against the number of items, what sampling loses, and that updates do not drift.
 */
final class ScaleSuite implements Suite {
  private static final List<Integer> SIZES = List.of(10_000, 30_000, 100_000, 300_000, 1_000_000);

  @Override
  public void run(Bench bench) throws Exception {
    List<Figures> runs = new ArrayList<>();
    for (int size : SIZES) {
      Figures run = bench.fork(ScaleRun.class, "2g", "size", String.valueOf(size));
      runs.add(run);
      bench.figure(size + " items in a 2 GB heap: load and select", run.get("cold"), "ms");
      bench.figure(size + " items: one change and select", run.get("warm"), "ms");
      bench.figure(size + " items: live heap", run.get("megabytes"), "MB");
    }
    Figures small = runs.get(SIZES.indexOf(100_000));
    Figures large = runs.get(SIZES.indexOf(1_000_000));
    bench.atMost(
        "growth of time from 100,000 to 1,000,000 items",
        large.get("cold") / small.get("cold"),
        "times",
        12);
    bench.atMost("growth of memory", large.get("megabytes") / small.get("megabytes"), "times", 12);
    plot(bench, runs);
    bench.atMost(
        "the service's heap for a catalogue with one item of 1,536 features",
        bench.forkService(SmallCatalogsRun.class, "1g", "1000").get("kilobytes"),
        "KB",
        50);

    bench
        .fork(ScaleRun.class, "2g", "sample", "100000")
        .byName()
        .forEach(
            (objective, share) ->
                bench.atMost(
                    objective + " at 100,000 items: exact value lost to sampling",
                    100 * (1 - share),
                    "%",
                    0.5));
    bench
        .fork(ScaleRun.class, "2g", "churn", "100000")
        .byName()
        .forEach(
            (what, count) ->
                bench.atMost(
                    "after 100,000 changes, differences from a fresh build: " + what,
                    count,
                    "",
                    0));
  }

  private static void plot(Bench bench, List<Figures> runs) throws IOException {
    Axis items = Axis.log("items");
    List<Series> times =
        List.of(
            series("load and select", 0, runs, "cold"),
            series("one change and select", 1, runs, "warm"));
    List<Series> memory = List.of(series("live heap", 2, runs, "megabytes"));
    Files.writeString(
        bench.out().resolve("time.svg"),
        new LineChart("Time", items, Axis.log("milliseconds"), times).svg());
    Files.writeString(
        bench.out().resolve("memory.svg"),
        new LineChart("Memory", items, Axis.log("megabytes"), memory).svg());
  }

  private static Series series(String name, int style, List<Figures> runs, String figure) {
    return new Series(
        name,
        style,
        IntStream.range(0, runs.size())
            .mapToObj(i -> new Point(SIZES.get(i), runs.get(i).get(figure)))
            .toList());
  }
}
