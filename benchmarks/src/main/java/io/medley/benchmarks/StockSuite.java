package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;

/** Ten thousand changes of stock a second, on a million items. */
final class StockSuite implements Suite {
  private static final int RATE = 10_000;

  @Override
  public void run(Bench bench) throws Exception {
    Figures run =
        bench.forkService(StockRun.class, "3g", "1000000", "15", "15", "" + RATE, "false");
    bench.atLeast("stock changes by PATCH, on a million items", run.get("rate"), "/s", 0.99 * RATE);
    bench.atMost("their lag in the last quarter", run.get("late lag"), "records", RATE / 2.0);
    ProcessorTime.report(bench, run);
    bench.figure("meanwhile, from a DELETE to its event, median", run.get("deleted"), "ms");
    bench.figure("from a PATCH that sells a member out", run.get("sold out"), "ms");
    // The selection is the same for both, and its time varies more than all the rest.
    bench.figure("the DELETE, less its selection's time", run.get("deleted unsolved"), "ms");
    // A change crosses two commits, each up to 50 ms away.
    bench.atMost(
        "the PATCH, less its selection's time",
        run.get("sold out unsolved"),
        "ms",
        run.get("deleted unsolved") + 50);
  }
}
