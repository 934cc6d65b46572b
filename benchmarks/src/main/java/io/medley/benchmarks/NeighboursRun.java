package io.medley.benchmarks;

import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.nearest.VectorIndex;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Top;
import io.medley.solvers.similarity.Projections;
import io.medley.solvers.similarity.Space;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.lucene.codecs.hnsw.DefaultFlatVectorScorer;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.util.hnsw.HnswGraphBuilder;
import org.apache.lucene.util.hnsw.HnswGraphSearcher;
import org.apache.lucene.util.hnsw.OnHeapHnswGraph;
import org.apache.lucene.util.hnsw.RandomAccessVectorValues;
import org.apache.lucene.util.hnsw.RandomVectorScorer;
import org.apache.lucene.util.hnsw.RandomVectorScorerSupplier;

/**
 * Searches of Medley's index and of Lucene's graph for users' tastes, in processor time. It prints
 * "name number" lines, as hnsw.py does.
 */
public final class NeighboursRun {
  private static final int ITEMS = 25_000;
  private static final int TASTES = 100;
  private static final int NEAREST = 200;
  private static final double RECALL = 0.95;
  private static final int LINKS = 16;
  private static final int BUILD_BEAM = 100;
  private static final long TIMED_NANOS = 1_500_000_000;

  private final List<float[]> tastes;
  private final List<BitSet> truth;

  private interface Search {
    /** The slots found, best first. */
    int[] nearest(float[] taste) throws IOException;
  }

  private NeighboursRun(Snapshot items, List<float[]> tastes) {
    this.tastes = tastes;
    truth = tastes.stream().map(taste -> scan(items, taste)).toList();
  }

  /** Takes the file of the titles' vectors, and two files to write: the items and the tastes. */
  public static void main(String[] args) throws IOException {
    ManyTitles many = new ManyTitles(Embeddings.read(Path.of(args[0])), ITEMS);
    Snapshot items = many.catalog.sent().snapshot();
    Space space = items.bySlot();
    List<float[]> directions =
        IntStream.range(0, ITEMS)
            .mapToObj(slot -> Projections.unit(Projections.vector(space, slot)))
            .toList();
    NeighboursRun run = new NeighboursRun(items, many.tastes(TASTES));
    Embeddings.write(directions, Path.of(args[1]));
    Embeddings.write(run.tastes, Path.of(args[2]));
    run.medley(items);
    run.lucene(directions);
  }

  private void medley(Snapshot items) throws IOException {
    long start = now();
    VectorIndex index = VectorIndex.of(items);
    System.out.println("Medley build " + (now() - start) / 1e9);
    report(
        "Medley",
        taste -> index.nearest(taste, NEAREST, slot -> true, ITEMS, VectorIndex.Bonus.NONE));
  }

  /** Widens the search until it finds enough. */
  private void lucene(List<float[]> directions) throws IOException {
    RandomAccessVectorValues vectors =
        RandomAccessVectorValues.fromFloats(directions, Embeddings.DIMENSION);
    VectorSimilarityFunction dot = VectorSimilarityFunction.DOT_PRODUCT;
    long start = now();
    RandomVectorScorerSupplier scorers =
        DefaultFlatVectorScorer.INSTANCE.getRandomVectorScorerSupplier(dot, vectors);
    OnHeapHnswGraph graph = HnswGraphBuilder.create(scorers, LINKS, BUILD_BEAM, 1).build(ITEMS);
    System.out.println("Lucene build " + (now() - start) / 1e9);
    for (int beam = NEAREST; ; beam += beam / 4) {
      int kept = beam;
      Search search =
          taste -> {
            RandomVectorScorer scorer =
                DefaultFlatVectorScorer.INSTANCE.getRandomVectorScorer(dot, vectors, taste);
            return Arrays.stream(
                    HnswGraphSearcher.search(scorer, kept, graph, null, ITEMS).topDocs().scoreDocs)
                .mapToInt(hit -> hit.doc)
                .toArray();
          };
      if (recall(search) >= RECALL || beam > ITEMS) {
        report("Lucene", search);
        return;
      }
    }
  }

  /** The quickest round counts, since the first ones warm the code up. */
  private void report(String name, Search search) throws IOException {
    long quickest = Long.MAX_VALUE;
    for (long end = now() + TIMED_NANOS; now() < end; ) {
      long start = now();
      for (float[] taste : tastes) {
        search.nearest(taste);
      }
      quickest = Math.min(quickest, now() - start);
    }
    System.out.println(name + " millis " + quickest / 1e6 / TASTES);
    System.out.println(name + " recall " + recall(search));
  }

  private double recall(Search search) throws IOException {
    double found = 0;
    for (int i = 0; i < TASTES; i++) {
      found +=
          Arrays.stream(search.nearest(tastes.get(i)))
              .limit(NEAREST)
              .filter(truth.get(i)::get)
              .count();
    }
    return found / TASTES / NEAREST;
  }

  private static BitSet scan(Snapshot items, float[] taste) {
    float[] cosines = Projections.cosines(items.blocks(), taste);
    return Elements.setOf(
        Top.of(IntStream.range(0, ITEMS).mapToDouble(slot -> cosines[slot]).toArray(), NEAREST));
  }

  private static long now() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }
}
