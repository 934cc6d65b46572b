package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Entry;
import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.model.LongestVectors;
import io.medley.solvers.personal.model.Vectors;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Projections;
import java.util.Arrays;

/**
 * Searches the learned vectors by dot product. They keep their relative lengths, which grow with
 * popularity, so short ones seldom win. It reads the longest first, and stops at those that are too
 * short to; in a large catalogue it has only the model's longest.
 */
@Internal
public final class FactorSearch implements VectorSearch {
  /** A product of floats may exceed the product of their lengths by less than this factor. */
  private static final double ROUNDING = 1.001;

  private final ItemVectors vectors;
  private final float[] ownScores;

  /** The vectors, longest first, and the item of each; -1 if that has left the catalogue. */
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
      itemOfPlace = longestFirst(vectors, items.size());
      searched = Block.of(items.size(), place -> vectors.get(itemOfPlace[place]));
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
    Block[] directions = Block.of(1, unused -> direction);
    double reach = ROUNDING * scale * Vectors.length(direction);
    float[] dots = new float[Block.WIDTH];
    Top best = new Top(Math.min(count, itemOfPlace.length), Double.NEGATIVE_INFINITY);
    for (int block = 0; block < searched.length; block++) {
      float inverseLength = searched[block].inverseNorm(0);
      if (inverseLength > 0 && reach / inverseLength + ROUNDING * scoreShare < best.cutoff()) {
        break;
      }
      Projections.dots(directions[0], searched[block], dots);
      for (int lane = 0; lane < searched[block].count(); lane++) {
        float fit = dots[lane] * scale;
        if (fit + scoreShare > best.cutoff()) {
          int item = itemOfPlace[block * Block.WIDTH + lane];
          if (item >= 0 && query.allows(item)) {
            best.offer(item, fit + scoreShare * ownScores[item]);
          }
        }
      }
    }
    return best.drain();
  }

  /** Among equally long ones, the first item comes first. */
  private static int[] longestFirst(ItemVectors vectors, int size) {
    // Floats that are not negative sort as their bits do.
    long[] keys = new long[size];
    for (int item = 0; item < size; item++) {
      long length = Float.floatToIntBits((float) Vectors.length(vectors.get(item)));
      keys[item] = -length << Integer.SIZE | item;
    }
    Arrays.sort(keys);
    return Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
  }

  private static float[] learned(Model model, Entry entry) {
    return model.features(entry.id(), entry.labels().names());
  }
}
