package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Entry;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Projections;
import io.medley.solvers.similarity.Similarity;
import io.medley.solvers.similarity.Space;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A vector for each item of an {@link ItemIndex}, to scan or to read one by one. */
@Internal
public final class ItemVectors {
  /** The most features in the cache: 16 MB. */
  private static final int MOST_CACHED_FEATURES = 4 << 20;

  private final Space space;
  private final float[] inverseNorms;

  /** A space stores vectors feature by feature, so reading one misses the processor's cache. */
  private final AtomicReferenceArray<float @Nullable []> cache;

  ItemVectors(Space space) {
    this.space = space;
    int mostCached = MOST_CACHED_FEATURES / Math.max(1, space.dimension());
    cache = new AtomicReferenceArray<>(space.size() <= mostCached ? space.size() : 0);
    inverseNorms = new float[space.size()];
    for (int item = 0; item < inverseNorms.length; item++) {
      inverseNorms[item] = space.inverseNorm(item);
    }
  }

  /** The model's vectors, for items that are compared by features of their own. */
  static ItemVectors learned(ItemIndex items) {
    Block[] blocks = new Block[Block.needed(items.size())];
    Arrays.setAll(blocks, unused -> new Block(Model.DIMENSION));
    for (int item = 0; item < items.size(); item++) {
      Entry entry = items.entry(item);
      float[] vector = items.model().features(entry.id(), entry.labels().names());
      blocks[item / Block.WIDTH].set(item % Block.WIDTH, vector);
    }
    int[] slots = IntStream.range(0, items.size()).toArray();
    return new ItemVectors(new Space(Similarity.cosine(), blocks, slots));
  }

  /** All of them. */
  public Space space() {
    return space;
  }

  /** An item's vector, which the caller must not change. */
  public float[] get(int item) {
    float[] vector = item < cache.length() ? cache.get(item) : null;
    if (vector == null) {
      vector = Projections.vector(space, item);
      if (item < cache.length()) {
        cache.set(item, vector);
      }
    }
    return vector;
  }

  /** For each item, the factor that gives its vector length 1, or 0. Not to be changed. */
  float[] inverseNorms() {
    return inverseNorms;
  }
}
