package io.medley.benchmarks;

import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.algorithm.Outcome;
import io.medley.solvers.algorithm.RandomMultiGreedy;
import io.medley.solvers.algorithm.Tuning;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.similarity.Similarity;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Milliseconds for a set of 20, on all cores. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
    value = 1,
    jvmArgsAppend = {"-Xms1g", "-Xmx2g"})
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class SelectionBenchmark {
  static final int WARM_ITEMS = 10_000;

  /** The films' vectors. */
  @State(Scope.Benchmark)
  public static class Films {
    private final List<CatalogItem> items = Data.read(Data.FILMS);
  }

  /** The images' vectors. */
  @State(Scope.Benchmark)
  public static class Images {
    private final List<CatalogItem> items = Data.read(Data.IMAGES);
  }

  /** A catalogue that has been selected from before. */
  @State(Scope.Benchmark)
  public static class Warm {
    @Param({"graph-cut", "graph-cut, 3 a genre", "balanced", "balanced, 3 a genre"})
    public String feed = "";

    private final List<CatalogItem> films = Data.read(Data.FILMS);
    private final Random random = new Random(1);
    private final Catalog catalog = new Catalog();

    @Setup
    public void fill() {
      for (int id = 0; id < WARM_ITEMS; id++) {
        catalog.put(Data.like(films, id, random));
      }
    }

    /** Gives one item another vector and other labels. */
    Selector afterAChange() {
      catalog.put(Data.like(films, random.nextInt(WARM_ITEMS), random));
      Selector selector =
          feed.startsWith("graph-cut")
              ? paper(catalog, ObjectiveKind.GRAPH_CUT)
              : Selector.of(catalog).size(20);
      return feed.endsWith("genre") ? selector.limit("*", 3) : selector;
    }
  }

  static Selector paper(Catalog catalog, ObjectiveKind objective) {
    return Selector.of(catalog)
        .objective(objective)
        .similarity(Similarity.expDistance(0.2))
        .size(20);
  }

  @Benchmark
  @Fork(value = 1, jvmArgsAppend = "-Xmx255m")
  public Solution graphCut(Films films) {
    return paper(Catalog.of(films.items), ObjectiveKind.GRAPH_CUT).select();
  }

  @Benchmark
  @Warmup(iterations = 8, time = 1)
  public Solution facilityLocation(Films films) {
    return paper(Catalog.of(films.items), ObjectiveKind.FACILITY_LOCATION).select();
  }

  @Benchmark
  @Warmup(iterations = 8, time = 1)
  public Solution imageStudy(Images images) {
    return Selector.of(Catalog.of(images.items))
        .objective(ObjectiveKind.FACILITY_LOCATION)
        .only("airplane", "automobile", "bird")
        .limit("*", 5)
        .size(15)
        .select();
  }

  /** The algorithm alone, with no refinement, bound or report. */
  @Benchmark
  public Outcome bare(Warm warm) {
    return new RandomMultiGreedy(Tuning.DEFAULT).solve(warm.afterAChange().problem());
  }

  @Benchmark
  public Solution unrefined(Warm warm) {
    return warm.afterAChange().refine(false).select();
  }

  @Benchmark
  public Solution refined(Warm warm) {
    return warm.afterAChange().select();
  }
}
