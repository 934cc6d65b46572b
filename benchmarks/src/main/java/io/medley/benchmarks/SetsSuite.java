package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;

/** What a personal set costs one thread, beside the release, and what a page of real rows costs. */
final class SetsSuite implements Suite {
  private static final String HEAP = "2g";

  @Override
  public void run(Bench bench) throws Exception {
    Figures release = bench.fork(Build.RELEASE, SetsRun.class, HEAP);
    Figures today = bench.fork(SetsRun.class, HEAP);
    double before = 1e3 / release.get("limited");
    bench.figure("MovieLens, at most 4 a genre: the release", before, "/s");
    bench.atLeast("today (three times)", 1e3 / today.get("limited"), "/s", 3 * before);
    bench.figure("a set on amazon-toys: the release", release.get("toys"), "ms");
    bench.atMost("today (25% more)", today.get("toys"), "ms", 1.25 * release.get("toys"));
    bench.atLeast("the trees that rank it", today.get("trees"), "", 1);
    bench.figure("MovieLens: a user's row", today.get("row"), "ms");
    bench.atMost(
        "a page of that and four genres (three rows)",
        today.get("page"),
        "ms",
        3 * today.get("row"));
  }
}
