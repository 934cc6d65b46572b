package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;
import io.medley.solvers.similarity.Similarity;
import java.util.List;

/** The vector kernel against the scalar one, and against the most that a core can do. */
final class KernelSuite implements Suite {

  /**
   * A kernel's arithmetic operations for one pair, where a multiply-add is two: so many for each
   * feature, and so many to turn the sum into a similarity.
   */
  private record Shape(String similarity, int dimension, int eachFeature, int toFinish) {}

  private static final List<Shape> SHAPES =
      List.of(
          new Shape("exp-distance", 25, 3, 24),
          new Shape("cosine", 25, 2, 6),
          new Shape("cosine", 3072, 2, 6));

  @Override
  public void run(Bench bench) throws Exception {
    Figures nanos = bench.jmh(KernelBenchmark.class);
    double peak = 2 * KernelBenchmark.FLOATS.length() / nanos.get("peak");
    bench.figure("one core's peak (" + Similarity.kernel() + ")", peak, "GFLOP/s");
    for (Shape shape : SHAPES) {
      String name = shape.similarity() + " " + shape.dimension();
      double vector = nanos.get("vector " + name);
      double operations = shape.eachFeature() * shape.dimension() + shape.toFinish();
      bench.figure(name + ": one pair", vector, "ns");
      bench.atLeast(
          name + ": vector kernel over scalar", nanos.get("scalar " + name) / vector, "times", 4);
      bench.figure(name + ": share of the peak", 100 * operations / vector / peak, "%");
    }
  }
}
