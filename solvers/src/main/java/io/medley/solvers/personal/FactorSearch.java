package io.medley.solvers.personal;

import io.medley.solvers.catalog.Entry;
import io.medley.solvers.objective.Top;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Projections;
import java.util.stream.IntStream;

/**
 * Searches the learned vectors by dot product. They keep their relative lengths, which grow with
 * popularity, so short ones seldom win: in a large catalogue it reads only the model's longest.
 */
final class FactorSearch implements VectorSearch {
  private final ItemVectors vectors;
  private final float[] ownScores;

  /** The vectors that a search reads, and the item of each; -1 if that has left the catalogue. */
  private final Block[] searched;

  private final int[] itemOfPlace;
  private final float scale;

  FactorSearch(ItemIndex items) {
    Model model = items.model();
    ownScores = items.normalizedScores();
    vectors =
        items.hasContent()
            ? new ItemVectors(items.size(), Model.DIMENSION, i -> learned(model, items.entry(i)))
            : items.vectors();
    if (items.isLarge()) {
      LongestVectors longest = model.longestVectors();
      searched = longest.blocks();
      itemOfPlace = longest.ids().stream().mapToInt(items::find).toArray();
    } else {
      searched = Block.of(items.size(), vectors::get);
      itemOfPlace = IntStream.range(0, items.size()).toArray();
    }
    float smallest = Float.MAX_VALUE;
    for (int place = 0; place < itemOfPlace.length; place++) {
      float inverse = searched[place / Block.WIDTH].inverseNorm(place % Block.WIDTH);
      smallest = inverse > 0 ? Math.min(smallest, inverse) : smallest;
    }
    scale = smallest == Float.MAX_VALUE ? 1 : smallest;
  }

  @Override
  public ItemVectors vectors() {
    return vectors;
  }

  /** What every vector is multiplied by. */
  float scale() {
    return scale;
  }

  @Override
  public float scale(int item) {
    return scale;
  }

  @Override
  public int[] best(Query query, float[] direction, float scoreShare, int count) {
    float[] dots = Projections.dots(searched, direction);
    Top best = new Top(Math.min(count, itemOfPlace.length), Double.NEGATIVE_INFINITY);
    for (int place = 0; place < itemOfPlace.length; place++) {
      float fit = dots[place] * scale;
      if (fit + scoreShare > best.cutoff()) {
        int item = itemOfPlace[place];
        if (item >= 0 && !query.excluded().get(item)) {
          best.offer(item, fit + scoreShare * ownScores[item]);
        }
      }
    }
    return best.drain();
  }

  private static float[] learned(Model model, Entry entry) {
    return model.features(entry.id(), entry.labels().names());
  }
}
