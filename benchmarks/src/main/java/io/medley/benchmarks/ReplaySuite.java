package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;

/** Whether the running service scores as {@code evaluate} says it will, at the default options. */
final class ReplaySuite implements Suite {
  @Override
  public void run(Bench bench) throws Exception {
    String log = bench.data().resolve(ReplayRun.LOG).toString();
    Figures offline = bench.fork(AccuracyRun.class, "2g", log, "--split=time", "--no-plot");
    Figures live = bench.forkService(ReplayRun.class, "3g");
    bench.figure(ReplayRun.LOG + ": nDCG@10 by evaluate", offline.get("/ndcg"), "");
    bench.figure("of the service's stored sets", live.get("ndcg"), "");
    double gap = Math.abs(live.get("ndcg") / offline.get("/ndcg") - 1);
    bench.atMost("the gap between them", 100 * gap, "%", 5);
  }
}
