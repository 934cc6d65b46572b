package io.medley.benchmarks;

import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.similarity.Similarity;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/**
 * Milliseconds for a refined set with its bound, on all cores and on either build's solvers. It
 * prints "name number" lines.
 */
public final class SelectionRun {
  static final String GRAPH_CUT = "graph cut";
  static final String FACILITY_LOCATION = "facility location";
  static final String IMAGES = "the image study";
  static final String ONE_CHANGE = "one change";

  private static final int CHANGING_ITEMS = 10_000;
  private static final Duration WARM_UP = Duration.ofSeconds(4);
  private static final Duration TIMED = Duration.ofSeconds(2);
  private static final int FEWEST_TIMED = 3;

  private SelectionRun() {}

  /** Takes the names of the cases. */
  public static void main(String[] args) {
    for (String name : args) {
      Supplier<Selector> work = named(name);
      Solution first = work.get().select();
      millis(work, WARM_UP, 1);
      double[] millis = millis(work, TIMED, FEWEST_TIMED);
      System.out.println(name + " " + millis[millis.length / 2]);
      System.out.println(name + " value " + first.value());
    }
  }

  static Selector paper(Catalog catalog, ObjectiveKind objective) {
    return Selector.of(catalog)
        .objective(objective)
        .similarity(Similarity.expDistance(0.2))
        .size(20);
  }

  private static Supplier<Selector> named(String name) {
    List<CatalogItem> items = Data.read(name.equals(IMAGES) ? Data.IMAGES : Data.FILMS);
    return switch (name) {
      case GRAPH_CUT -> () -> paper(Catalog.of(items), ObjectiveKind.GRAPH_CUT);
      case FACILITY_LOCATION -> () -> paper(Catalog.of(items), ObjectiveKind.FACILITY_LOCATION);
      case IMAGES ->
          () ->
              Selector.of(Catalog.of(items))
                  .objective(ObjectiveKind.FACILITY_LOCATION)
                  .only("airplane", "automobile", "bird")
                  .limit("*", 5)
                  .size(15);
      case ONE_CHANGE -> afterEachChange(items);
      default -> throw new IllegalArgumentException("there is no case '" + name + "'");
    };
  }

  /** Before each default set under limits, one item gets another vector and other labels. */
  private static Supplier<Selector> afterEachChange(List<CatalogItem> films) {
    Random random = new Random(1);
    Catalog catalog = new Catalog();
    for (int id = 0; id < CHANGING_ITEMS; id++) {
      catalog.put(Data.like(films, id, random));
    }
    return () -> {
      catalog.put(Data.like(films, random.nextInt(CHANGING_ITEMS), random));
      return Selector.of(catalog).size(20).limit("*", 3);
    };
  }

  /** The times of the runs, the shortest first. */
  private static double[] millis(Supplier<Selector> work, Duration during, int fewest) {
    DoubleStream.Builder millis = DoubleStream.builder();
    long end = System.nanoTime() + during.toNanos();
    for (int runs = 0; runs < fewest || System.nanoTime() < end; runs++) {
      long start = System.nanoTime();
      if (!Double.isFinite(work.get().select().upperBound())) {
        throw new IllegalStateException("a set has no bound");
      }
      millis.add((System.nanoTime() - start) / 1e6);
    }
    return millis.build().sorted().toArray();
  }
}
