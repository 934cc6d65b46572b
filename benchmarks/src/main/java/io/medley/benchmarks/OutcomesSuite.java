package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;

/** Learning from impressions through the service: how well, and how many it takes. */
final class OutcomesSuite implements Suite {
  private static final int RATE = 5_000;

  @Override
  public void run(Bench bench) throws Exception {
    Figures jokes = bench.forkService(JesterRun.class, "1g", "1000");
    bench.atLeast(
        "Jester over HTTP, 1,000 users: clicks a joke (Thompson sampling's)",
        jokes.get("rate"),
        "",
        0.373);

    Figures load = bench.forkService(ImpressionsRun.class, "1g", "20", "30", String.valueOf(RATE));
    bench.atMost(
        "5,000 impressions of ten items a second: the last is counted after",
        load.get("lag"),
        "s",
        2);
    bench.figure("processor time for each, with the broker and the sender", load.get("cost"), "us");
    bench.figure("the heap after the first 20 s", load.get("before"), "MB");
    bench.atMost(
        "and after 30 s more (10% more)", load.get("after"), "MB", 1.1 * load.get("before"));
  }
}
