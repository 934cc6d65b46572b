package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;

/** What a personal set costs one thread, beside the release. */
final class SetsSuite implements Suite {
  private static final String HEAP = "2g";

  @Override
  public void run(Bench bench) throws Exception {
    double before = 1e3 / bench.fork(Build.RELEASE, SetsRun.class, HEAP).get("limited");
    bench.figure("MovieLens, at most 4 a genre: the release", before, "/s");
    bench.atLeast(
        "today (three times)",
        1e3 / bench.fork(SetsRun.class, HEAP).get("limited"),
        "/s",
        3 * before);
    double without =
        bench.fork(Build.RELEASE, SetsRun.class, HEAP, SetsRun.WITH_TREES).get("default");
    bench.figure("a set on movietweetings: the release", without, "ms");
    Figures withTrees = bench.fork(SetsRun.class, HEAP, SetsRun.WITH_TREES);
    bench.atMost("today, with trees (25% more)", withTrees.get("default"), "ms", 1.25 * without);
  }
}
