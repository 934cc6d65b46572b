package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;

/** Reads over HTTP, under wrk, while 100,000 items keep changing and event streams stall. */
final class HttpSuite implements Suite {

  @Override
  public void run(Bench bench) throws Exception {
    Figures run = bench.forkService(HttpRun.class, "3g", "20");
    bench.atLeast("selections read, at 1,000 updates a second", run.get("rate"), "/s", 5_000);
    bench.figure("a read, median", run.get("p50"), "ms");
    bench.atMost("a read, p99", run.get("p99"), "ms", 10);
    bench.atMost("reads that failed", run.get("errors"), "", 0);
    bench.figure("from a deletion to its event, median", run.get("event"), "ms");
    // A change crosses two commits, each up to 50 ms away.
    bench.atMost(
        "the same beside " + HttpRun.STALLED + " stalled streams",
        run.get("event stalled"),
        "ms",
        run.get("event") + 50);
    bench.figure("a map of the catalogue, the first time", run.get("map"), "ms");
    bench.figure("a preview on it", run.get("preview"), "ms");
  }
}
