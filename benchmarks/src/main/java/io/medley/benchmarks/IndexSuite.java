package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;

/** Personal sets from a million items of 384 features, beside the release's. */
final class IndexSuite implements Suite {
  private static final String ITEMS = "1000000";
  private static final String HEAP = "6g";

  @Override
  public void run(Bench bench) throws Exception {
    String vectors = Embeddings.ofTitles(bench).toString();
    Figures release = bench.fork(Build.RELEASE, IndexSetsRun.class, HEAP, vectors, ITEMS);
    Figures today = bench.fork(IndexRun.class, HEAP, vectors, ITEMS);
    bench.figure("a personal set, the release", release.get("millis"), "ms");
    bench.atMost("a personal set (a third)", today.get("millis"), "ms", release.get("millis") / 3);
    bench.figure("live heap, the release", release.get("megabytes"), "MB");
    bench.atMost(
        "live heap (within 2%)", today.get("megabytes"), "MB", 1.02 * release.get("megabytes"));
    bench.atLeast("share of the scan's 200 candidates", today.get("recall"), "", 0.95);
    bench.atLeast("the same with only one genre", today.get("genre recall"), "", 0.95);
    bench.figure("a set with only that genre", today.get("genre millis"), "ms");
    bench.figure("a set with only a label of 0.1% of the items", today.get("rare millis"), "ms");
    bench.figure("building the index, on one core", today.get("build"), "s");
    bench.atMost(
        "finding the newest after 1,000 inserts and deletes", today.get("catch up"), "ms", 500);
    bench.atLeast(
        "after 100,000 of each: share of the candidates", today.get("recall after"), "", 0.95);
    bench.atMost(
        "after them: live heap (within 1%)",
        today.get("megabytes after"), "MB", 1.01 * today.get("megabytes"));
    bench.figure("after them: a personal set", today.get("millis after"), "ms");
  }
}
