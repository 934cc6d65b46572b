package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;

/** Requests for users' sets under limits, while 100,000 items keep changing. */
final class RecommendSuite implements Suite {
  @Override
  public void run(Bench bench) throws Exception {
    Figures run = bench.forkService(RecommendRun.class, "3g", "150", "20");
    bench.atLeast("answers, at 1,000 updates a second", run.get("known rate"), "/s", 1_000);
    bench.figure("an answer, median", run.get("known p50"), "ms");
    bench.atMost("an answer, p99", run.get("known p99"), "ms", 25);
    bench.atLeast("answers for new users", run.get("new rate"), "/s", run.get("known rate"));
    bench.atLeast(
        "answers with nothing to rank by", run.get("nobody rate"), "/s", run.get("known rate"));
    bench.atMost(
        "requests that failed",
        run.get("known errors") + run.get("new errors") + run.get("nobody errors"),
        "",
        0);
  }
}
