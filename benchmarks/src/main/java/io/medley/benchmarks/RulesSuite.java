package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;

/** What a rule costs a request among a million changing items, and what a page costs. */
final class RulesSuite implements Suite {
  @Override
  public void run(Bench bench) throws Exception {
    Figures run = bench.fork(RulesRun.class, "3g", "1000000");

    bench.figure("a request without a rule", run.get("plain"), "ms");
    bench.atMost(
        "with 50 contexts that half of the items meet (20% more)",
        run.get("half"), "ms", 1.2 * run.get("plain"));
    bench.atMost(
        "with 50 that 0.1% meet (20% more)", run.get("rare"), "ms", 1.2 * run.get("plain"));
    bench.figure("the first request with a new context", run.get("first"), "ms");
    bench.atMost(
        "a page of five rows (three requests)", run.get("page"), "ms", 3 * run.get("plain"));
  }
}
