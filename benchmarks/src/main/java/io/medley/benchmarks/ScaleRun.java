package io.medley.benchmarks;

import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.objective.Objective;
import io.medley.solvers.similarity.Similarity;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** One measurement on a large catalogue, in a JVM of its own; prints "name number" lines. */
public final class ScaleRun {
  private final List<CatalogItem> films = Data.read(Data.FILMS);
  private final Random random = new Random(1);

  private ScaleRun() {}

  /** Takes "size", "sample" or "churn", and a number of items or changes. */
  public static void main(String[] args) {
    int count = Integer.parseInt(args[1]);
    switch (args[0]) {
      case "size" -> new ScaleRun().size(count);
      case "sample" -> new ScaleRun().sample(count);
      case "churn" -> new ScaleRun().churn(count);
      default -> throw new IllegalArgumentException("unknown measurement " + args[0]);
    }
  }

  private void size(int items) {
    for (int warmUp = 0; warmUp < 12; warmUp++) {
      feed(filled(new Catalog(), warmUp % 2 == 0 ? 25_000 : 5_000));
    }
    long heapBefore = liveHeap();
    Catalog[] catalog = new Catalog[1];
    double cold =
        medianMillis(
            () -> {
              catalog[0] = new Catalog();
              feed(filled(catalog[0], items));
            });
    double warm =
        medianMillis(
            () -> {
              catalog[0].put(Data.like(films, random.nextInt(items), random));
              feed(catalog[0]);
            });
    System.out.println("cold " + cold);
    System.out.println("warm " + warm);
    try {
      System.out.println("megabytes " + (liveHeap() - heapBefore) / 1e6);
    } finally {
      Reference.reachabilityFence(catalog);
    }
  }

  /** The exact value of the set chosen on a sample, as a share of the exact method's. */
  private void sample(int items) {
    Catalog whole = filled(new Catalog(items), items);
    Catalog sampled = Catalog.of(whole.snapshot().items());
    for (ObjectiveKind kind : List.of(ObjectiveKind.GRAPH_CUT, ObjectiveKind.FACILITY_LOCATION)) {
      Selector exact = SelectionRun.paper(whole, kind).limit("*", 3);
      Objective objective = exact.problem().objective();
      // The ids are the numbers from 0, so each is also its element.
      int[] set =
          SelectionRun.paper(sampled, kind).limit("*", 3).select().ids().stream()
              .mapToInt(Integer::parseInt)
              .toArray();
      System.out.println(kind + " " + objective.of(set).value() / exact.select().value());
    }
  }

  /** Counts what differs from a fresh build, in a catalogue that grows past the audience limit. */
  private void churn(int changes) {
    Catalog catalog = filled(new Catalog(), 10_000);
    for (int change = 0; change < changes; change++) {
      int id = random.nextInt(40_000);
      if (random.nextInt(3) == 0) {
        catalog.remove(String.valueOf(id));
      } else {
        catalog.put(Data.like(films, id, random));
      }
      if (random.nextInt(200) == 0) {
        feed(catalog);
      }
    }
    Catalog fresh = Catalog.of(catalog.snapshot().items());
    long[] kept = sums(catalog.snapshot());
    long[] rebuilt = sums(fresh.snapshot());
    System.out.println(
        "sums " + IntStream.range(0, kept.length).filter(i -> kept[i] != rebuilt[i]).count());
    System.out.println("selection " + (feed(catalog).picks().equals(feed(fresh).picks()) ? 0 : 1));
  }

  private static long[] sums(Snapshot snapshot) {
    Candidates all = Candidates.all(snapshot, Similarity.cosine());
    long[] bySlot = all.sums();
    return Arrays.stream(all.space().slots()).mapToLong(slot -> bySlot[slot]).toArray();
  }

  private static Solution feed(Catalog catalog) {
    return Selector.of(catalog).size(20).limit("*", 3).select();
  }

  private Catalog filled(Catalog catalog, int items) {
    for (int id = 0; id < items; id++) {
      catalog.put(Data.like(films, id, random));
    }
    return catalog;
  }

  private static double medianMillis(Runnable work) {
    double[] millis = new double[3];
    for (int run = 0; run < millis.length; run++) {
      long start = System.nanoTime();
      work.run();
      millis[run] = (System.nanoTime() - start) / 1e6;
    }
    Arrays.sort(millis);
    return millis[1];
  }

  /** The least of a few tries, since a collector may leave some garbage in place. */
  static long liveHeap() {
    long least = Long.MAX_VALUE;
    for (int tries = 0; tries < 4; tries++) {
      System.gc();
      least = Math.min(least, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }
    return least;
  }
}
