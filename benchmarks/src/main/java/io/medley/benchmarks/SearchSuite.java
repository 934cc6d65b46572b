package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;

/** Keyword search among a million items, beside bare Lucene. */
final class SearchSuite implements Suite {
  @Override
  public void run(Bench bench) throws Exception {
    Figures run = bench.fork(SearchRun.class, "3g", "1000000");
    bench.figure("the same query in bare Lucene", run.get("lucene"), "ms");
    bench.figure("the selection", run.get("selection"), "ms");
    bench.atMost(
        "a search under a filter (1.5 times Lucene, and the selection)",
        run.get("search"),
        "ms",
        1.5 * run.get("lucene") + run.get("selection"));
    bench.figure("building the index", run.get("build"), "s");
    bench.figure("taking it up again after a start", run.get("restart"), "s");
    bench.figure("its heap, for each item", run.get("heap"), "bytes");
    bench.figure("its disk, for each item", run.get("disk"), "bytes");
  }
}
