package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;

/** The time from feedback to a published set, and to other users' sets, at 10,000 items. */
final class FeedbackSuite implements Suite {
  @Override
  public void run(Bench bench) throws Exception {
    Figures run = bench.forkService(FeedbackRun.class, "3g", "60", "30", "2000");
    bench.atMost(
        "just after a bulk load, until a new pair is in the next user's set",
        run.get("first pair"),
        "s",
        5);
    bench.figure(
        "at 2,000 events a second, through the broker: events timed", run.get("events"), "");
    bench.figure("from a view until the user's set is without it, median", run.get("p50"), "ms");
    bench.atMost("from a view until the user's set is without it, p99", run.get("p99"), "ms", 500);
    bench.figure("sets published for each event", run.get("sets"), "");
    ProcessorTime.report(bench, run);
    bench.figure("the longest wait for a new pair meanwhile", run.get("pair"), "s");
  }
}
