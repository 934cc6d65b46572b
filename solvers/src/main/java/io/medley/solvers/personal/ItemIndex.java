package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Entry;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.similarity.Projections;
import io.medley.solvers.similarity.Similarity;
import io.medley.solvers.similarity.Space;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * All of a snapshot's items, numbered from 0 in id order, for retrievers to search. It knows no
 * user and no filter, and any number of threads may share it.
 */
@Internal
public final class ItemIndex {
  /** The most features in the cache of vectors: 16 MB. */
  private static final int MOST_CACHED_FEATURES = 4 << 20;

  private final Candidates items;
  private final @Nullable Model model;
  private final Map<String, Integer> numbers;
  private final double[] normalizedScores;

  /** The catalogue stores vectors feature by feature, so reading one misses the cache each time. */
  private final AtomicReferenceArray<float @Nullable []> cachedVectors;

  ItemIndex(Snapshot snapshot, @Nullable Model model, Similarity similarity) {
    this.model = model;
    items = Candidates.of(snapshot, similarity, Set.of(), Set.of(), Set.of());
    numbers = new HashMap<>(2 * items.size());
    normalizedScores = new double[items.size()];
    int mostCached = MOST_CACHED_FEATURES / Math.max(1, snapshot.dimension());
    cachedVectors = new AtomicReferenceArray<>(items.size() <= mostCached ? items.size() : 0);
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (int item = 0; item < items.size(); item++) {
      numbers.put(items.get(item).id(), item);
      // Halved, so that the range of any two doubles is finite.
      normalizedScores[item] = items.get(item).score() / 2;
      if (!Double.isNaN(normalizedScores[item])) {
        range.accept(normalizedScores[item]);
      }
    }
    for (int item = 0; item < items.size(); item++) {
      double share = (normalizedScores[item] - range.getMin()) / (range.getMax() - range.getMin());
      normalizedScores[item] = Double.isNaN(share) ? 0 : share;
    }
  }

  /** The number of items. */
  public int size() {
    return items.size();
  }

  /** An item's id, labels, score and cost. */
  public Entry entry(int item) {
    return items.get(item);
  }

  /** The item's number, or -1. */
  public int find(String id) {
    return numbers.getOrDefault(id, -1);
  }

  /** The items' vectors. */
  public Space space() {
    return items.space();
  }

  /** The model that the vectors came from; null if they were supplied. */
  public @Nullable Model model() {
    return model;
  }

  /** A new array of the items' own scores, stretched to run from 0 to 1. */
  public double[] normalizedScores() {
    return normalizedScores.clone();
  }

  /** An item's vector, which the caller must not change. */
  public float[] vector(int item) {
    float[] vector = item < cachedVectors.length() ? cachedVectors.get(item) : null;
    if (vector == null) {
      vector = Projections.vector(items.space(), item);
      if (item < cachedVectors.length()) {
        cachedVectors.set(item, vector);
      }
    }
    return vector;
  }

  /** The item with this score, and without an expiry. */
  CatalogItem withScore(int item, double score) {
    Entry entry = entry(item);
    return new CatalogItem(
        entry.id(), entry.labels().names(), vector(item), score, entry.cost(), null);
  }
}
