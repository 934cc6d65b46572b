package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How well search ranks where people have judged that, and its speed beside bare Lucene. */
final class SearchSuite implements Suite {
  @Option(
      names = "--judged",
      paramLabel = "DIR",
      description =
          "For search: a folder with BEIR's corpus.jsonl, queries.jsonl and qrels/test.tsv.")
  private @Nullable Path judged;

  @Override
  public void run(Bench bench) throws Exception {
    if (judged != null) {
      relevance(bench, bench.fork(JudgedRun.class, "2g", judged.toString()));
    }
    speed(bench);
  }

  private static void relevance(Bench bench, Figures ndcg) {
    bench.figure("nDCG@10 of Lucene's BM25", ndcg.get("bm25"), "");
    bench.figure("  of the vectors' cosine", ndcg.get("cosine"), "");
    bench.figure("  of Medley's keywords alone, at diversity 0", ndcg.get("keywords"), "");
    double toBeat = Math.max(ndcg.get("bm25"), ndcg.get("cosine"));
    bench.atLeast("  of both together, at diversity 0", ndcg.get("fused"), "", toBeat);
    bench.atLeast("  of both together, at the default diversity", ndcg.get("varied"), "", toBeat);
  }

  private static void speed(Bench bench) throws Exception {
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
