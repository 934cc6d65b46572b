package io.medley.benchmarks;

/** Measurements that belong together. */
interface Suite {
  /** Measures, and reports each figure to the bench. */
  void run(Bench bench) throws Exception;
}
