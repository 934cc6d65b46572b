package io.medley.solvers.personal;

import io.medley.solvers.Options;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Entry;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.similarity.Projections;
import io.medley.solvers.similarity.Space;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** How much a user wants each item of a snapshot. Items are numbered in id order. */
final class Ranking {
  /** The relevance of an item that the user has met, or that the feed rules out. */
  static final double NEVER = Double.NEGATIVE_INFINITY;

  /** A reaction counts half when this many newer ones follow it, and a third after twice that. */
  private static final double HALF_AGE = 5;

  /** What the items' own scores count for beside a taste, where each runs up to 1. */
  private static final double SCORE_SHARE = 0.02;

  private static final double USUAL_TOP_RATING = 5;

  /** The most features that are also kept item by item: 16 MB. */
  private static final int MOST_KEPT_FEATURES = 4 << 20;

  private final Candidates items;
  private final @Nullable Model model;
  private final Map<String, Integer> numbers;

  /**
   * What a vector is multiplied by. A learned one's length is evidence; a supplied one's is not.
   */
  private final float[] scales;

  /** The scores, stretched to run from 0 to 1; {@link #NEVER} where the feed rules an item out. */
  private final double[] standings;

  /** Vectors that have been asked for. In its block, a vector has a cache line for each feature. */
  private final AtomicReferenceArray<float @Nullable []> vectors;

  Ranking(Snapshot snapshot, @Nullable Model model, Options options) {
    this.model = model;
    items = Candidates.of(snapshot, options.similarity(), Set.of(), Set.of(), Set.of());
    numbers = new HashMap<>(2 * items.size());
    scales = new float[items.size()];
    standings = new double[items.size()];
    int mostKept = MOST_KEPT_FEATURES / Math.max(1, snapshot.dimension());
    vectors = new AtomicReferenceArray<>(items.size() <= mostKept ? items.size() : 0);
    DoubleSummaryStatistics scores = new DoubleSummaryStatistics();
    float shortestInverse = Float.MAX_VALUE;
    for (int item = 0; item < scales.length; item++) {
      numbers.put(entry(item).id(), item);
      scales[item] = items.space().inverseNorm(item);
      shortestInverse =
          scales[item] > 0 ? Math.min(shortestInverse, scales[item]) : shortestInverse;
      // Halved, so that the range of any two doubles is finite.
      standings[item] = entry(item).score() / 2;
      if (!Double.isNaN(standings[item])) {
        scores.accept(standings[item]);
      }
    }
    if (model != null) {
      Arrays.fill(scales, shortestInverse == Float.MAX_VALUE ? 1 : shortestInverse);
    }
    for (int item = 0; item < scales.length; item++) {
      double share = (standings[item] - scores.getMin()) / (scores.getMax() - scores.getMin());
      standings[item] = !allows(options, entry(item)) ? NEVER : Double.isNaN(share) ? 0 : share;
    }
  }

  int size() {
    return scales.length;
  }

  Entry entry(int item) {
    return items.get(item);
  }

  /** The item's number, or -1. */
  int find(String id) {
    return numbers.getOrDefault(id, -1);
  }

  /** The item with this score, and without an expiry. */
  CatalogItem scored(int item, double score) {
    Entry entry = entry(item);
    return new CatalogItem(
        entry.id(), entry.labels().names(), vector(item), score, entry.cost(), null);
  }

  /** Each item's relevance. A taste is a weighted sum of the vectors in the history. */
  double[] relevance(History history) {
    Space space = items.space();
    List<Reaction> reactions = history.reactions();
    double top = USUAL_TOP_RATING;
    // In a short loop of their own, the look-ups wait for memory side by side.
    int[] met = new int[reactions.size()];
    for (int i = 0; i < met.length; i++) {
      met[i] = find(reactions.get(i).item());
      top = Math.max(top, reactions.get(i).value());
    }
    double[] relevance = standings.clone();
    float[] taste = new float[space.dimension()];
    boolean drawn = false;
    for (int age = 0; age < reactions.size(); age++) {
      Reaction reaction = reactions.get(reactions.size() - 1 - age);
      float weight = (float) (reaction.weight(top) / (1 + age / HALF_AGE));
      int item = met[reactions.size() - 1 - age];
      if (item >= 0) {
        relevance[item] = NEVER;
      }
      drawn |= pull(taste, reaction.item(), item, weight) && weight > 0;
    }
    double length = Vectors.length(taste);
    if (length > 0) {
      // Dislikes alone say what to avoid, but not what to show.
      double share = (drawn ? 1 / SCORE_SHARE : 0.5) / length;
      float[] dots = Projections.dots(space, taste);
      int[] slots = space.slots();
      for (int item = 0; item < relevance.length; item++) {
        relevance[item] += share * (dots[slots[item]] * scales[item]);
      }
    }
    return relevance;
  }

  /** Adds an item's vector to a taste, and says whether it has one. */
  private boolean pull(float[] taste, String id, int item, float weight) {
    if (item >= 0) {
      Vectors.addScaled(taste, weight * scales[item], vector(item));
      return true;
    }
    float[] remembered = model == null ? null : model.vector(id);
    if (remembered != null) {
      Vectors.addScaled(taste, weight * scales[0], remembered);
    }
    return remembered != null;
  }

  private float[] vector(int item) {
    float[] vector = item < vectors.length() ? vectors.get(item) : null;
    if (vector == null) {
      vector = Projections.vector(items.space(), item);
      if (item < vectors.length()) {
        vectors.set(item, vector);
      }
    }
    return vector;
  }

  private static boolean allows(Options options, Entry entry) {
    return !options.exclusions().contains(entry.id())
        && (options.only().isEmpty()
            || options.pins().contains(entry.id())
            || !Collections.disjoint(options.only(), entry.labels().names()));
  }
}
