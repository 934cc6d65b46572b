package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.model.Vectors;
import io.medley.solvers.similarity.Projections;
import io.medley.solvers.similarity.Space;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A vector for each item of an {@link ItemIndex}, to read one by one. It keeps those that were read
 * lately: a catalogue stores them feature by feature, so reading one misses the processor's cache.
 */
@Internal
public final class ItemVectors {
  /** The most features in the cache: 16 MB. */
  private static final int MOST_CACHED_FEATURES = 4 << 20;

  private record Known(int item, float[] vector, float inverseLength) {}

  private final int dimension;
  private final IntFunction<float[]> source;
  private final AtomicReferenceArray<@Nullable Known> cache;

  ItemVectors(int size, int dimension, IntFunction<float[]> source) {
    this.dimension = dimension;
    this.source = source;
    int most = MOST_CACHED_FEATURES / Math.max(Model.DIMENSION, dimension);
    cache = new AtomicReferenceArray<>(Math.min(size, most));
  }

  static ItemVectors of(Space space) {
    return new ItemVectors(
        space.size(), space.dimension(), item -> Projections.vector(space, item));
  }

  /** The number of features. */
  public int dimension() {
    return dimension;
  }

  /** An item's vector, which the caller must not change. */
  public float[] get(int item) {
    return known(item).vector();
  }

  /** The factor that gives an item's vector length 1, or 0. */
  public float inverseLength(int item) {
    return known(item).inverseLength();
  }

  /** The dot product of a direction with an item's vector, brought to length 1. */
  public float cosine(float[] direction, int item) {
    Known known = known(item);
    return Vectors.dot(direction, known.vector()) * known.inverseLength();
  }

  private Known known(int item) {
    int place = item < cache.length() ? item : item % cache.length();
    Known known = cache.get(place);
    if (known == null || known.item() != item) {
      float[] vector = source.apply(item);
      double length = Vectors.length(vector);
      known = new Known(item, vector, length > 0 ? (float) (1 / length) : 0);
      cache.lazySet(place, known);
    }
    return known;
  }
}
