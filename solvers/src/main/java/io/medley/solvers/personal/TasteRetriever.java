package io.medley.solvers.personal;

import io.medley.solvers.personal.Profile.Met;
import io.medley.solvers.similarity.Projections;
import io.medley.solvers.similarity.Space;
import java.util.Arrays;

/**
 * Scores every item by its dot product with the user's taste, which is the weighted sum of the
 * vectors of the items that they have met. The items' own scores settle close calls.
 */
final class TasteRetriever implements Retriever {
  /** An item counts half when the user has met this many since, and a third after twice that. */
  private static final double HALF_AGE = 5;

  /** What the items' own scores count for beside a taste, where each runs up to 1. */
  private static final double SCORE_SHARE = 0.02;

  /** What a taste of dislikes alone counts for. It says what to avoid, but not what to show. */
  private static final double DISLIKES_SHARE = 0.5;

  private final ItemIndex items;

  /**
   * What each vector is multiplied by. Supplied vectors are normalised. Learned vectors keep their
   * relative lengths, which grow with popularity: all get the factor that makes the longest 1.
   */
  private final float[] factors;

  TasteRetriever(ItemIndex items) {
    this.items = items;
    factors = new float[items.size()];
    float smallest = Float.MAX_VALUE;
    for (int item = 0; item < factors.length; item++) {
      factors[item] = items.space().inverseNorm(item);
      smallest = factors[item] > 0 ? Math.min(smallest, factors[item]) : smallest;
    }
    if (items.model() != null) {
      Arrays.fill(factors, smallest == Float.MAX_VALUE ? 1 : smallest);
    }
  }

  @Override
  public Evidence retrieve(Query query) {
    Space space = items.space();
    float[] taste = new float[space.dimension()];
    boolean likesAny = false;
    for (int i = 0; i < query.met().length; i++) {
      Met met = query.profile().items().get(i);
      float weight = (float) (met.weight() / (1 + met.age() / HALF_AGE));
      likesAny |= addTo(taste, met.id(), query.met()[i], weight) && weight > 0;
    }
    double[] scores = items.normalizedScores();
    double length = Vectors.length(taste);
    if (length > 0) {
      double share = (likesAny ? 1 / SCORE_SHARE : DISLIKES_SHARE) / length;
      float[] dots = Projections.dots(space, taste);
      int[] slots = space.slots();
      for (int item = 0; item < scores.length; item++) {
        scores[item] += share * (dots[slots[item]] * factors[item]);
      }
    }
    return Evidence.ofAll(scores, query);
  }

  /** Says whether the item has a vector. The model may have one for an item that has gone. */
  private boolean addTo(float[] taste, String id, int item, float weight) {
    if (item >= 0) {
      Vectors.addScaled(taste, weight * factors[item], items.vector(item));
      return true;
    }
    Model model = items.model();
    float[] learned = model == null ? null : model.vector(id);
    if (learned != null) {
      Vectors.addScaled(taste, weight * factors[0], learned);
    }
    return learned != null;
  }
}
