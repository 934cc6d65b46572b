package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;

/**
 * Throughput and latency through the real broker, exactly once, with 100,000 items and 10 feeds.
 */
final class StreamSuite implements Suite {

  @Override
  public void run(Bench bench) throws Exception {
    Figures run = bench.forkService(StreamRun.class, "3g", "120");
    bench.figure("a topology that only stores the records, flat out", run.get("bare"), "/s");
    bench.figure("Medley with no feeds, flat out", run.get("no feeds"), "/s");
    bench.atLeast("Medley, flat out", run.get("medley"), "/s", StreamRun.HELD_RATE);
    bench.atLeast(
        "Medley as a share of the bare topology",
        100 * run.get("medley") / run.get("bare"),
        "%",
        50);
    bench.figure("flat out, the mean time between a feed's sets", run.get("seconds a set"), "s");
    bench.figure(
        "10,000 updates a second for two minutes: lag in the first quarter",
        run.get("early lag"),
        "records");
    // A tenth of a second's records is within the jitter of one commit.
    bench.atMost(
        "lag in the last quarter",
        run.get("late lag"),
        "records",
        run.get("early lag") + StreamRun.HELD_RATE / 10.0);
    bench.figure("the highest lag", run.get("most lag"), "records");
    bench.figure("at 1,000 updates a second: chosen items deleted", run.get("deletions"), "");
    bench.figure("from deletion until no feed shows it, median", run.get("p50"), "ms");
    bench.atMost("from deletion until no feed shows it, p99", run.get("p99"), "ms", 500);
  }
}
