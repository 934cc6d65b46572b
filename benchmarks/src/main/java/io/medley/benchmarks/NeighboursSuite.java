package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;

/** The index beside Lucene's and hnswlib's graphs, on the same vectors and at 95% recall. */
final class NeighboursSuite implements Suite {
  @Override
  public void run(Bench bench) throws Exception {
    String titles = Embeddings.ofTitles(bench).toString();
    String items = bench.out().resolve("neighbours.f32").toString();
    String tastes = bench.out().resolve("tastes.f32").toString();
    Figures java = bench.fork(NeighboursRun.class, "1g", titles, items, tastes);
    Figures hnswlib = bench.python("hnsw.py", items, tastes);
    print(bench, "Medley", java);
    print(bench, "Lucene", java);
    if (hnswlib.byName().isEmpty()) {
      System.out.println("  hnswlib cannot be imported, so it was not measured");
    } else {
      print(bench, "hnswlib", hnswlib);
    }
  }

  private static void print(Bench bench, String name, Figures figures) {
    bench.figure(name + ", 200 of 25,000", figures.get(name + " millis"), "ms");
    bench.atLeast(name + ", share of the nearest", figures.get(name + " recall"), "", 0.95);
    bench.figure(name + ", building on one core", figures.get(name + " build"), "s");
  }
}
