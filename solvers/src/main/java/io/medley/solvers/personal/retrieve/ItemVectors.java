package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.ItemNumbers;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.model.Vectors;
import io.medley.solvers.similarity.Projections;
import io.medley.solvers.similarity.Similarity;
import io.medley.solvers.similarity.Space;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A vector for each item of an {@link ItemIndex}, to read one by one. It keeps those that were read
 * lately: a catalogue stores them feature by feature, so reading one misses the processor's cache.
 */
@Internal
public final class ItemVectors {
  /** The features that came with the items. */
  static final Derived<ItemVectors> OWN = of(ItemIndex::ownDimension, ItemVectors::own);

  /** Those that the model gives them. */
  static final Derived<ItemVectors> LEARNED = of(items -> Model.DIMENSION, ItemVectors::learned);

  /** The most features in the cache: 16 MB. */
  private static final int MOST_CACHED_FEATURES = 4 << 20;

  private record Known(int item, float[] vector, float inverseLength) {}

  private final int dimension;
  private final IntFunction<float[]> source;

  /** Threads may race to write it, since all would write the same. */
  private final @Nullable Known[] cache;

  private ItemVectors(int dimension, IntFunction<float[]> source, @Nullable Known[] cache) {
    this.dimension = dimension;
    this.source = source;
    this.cache = cache;
  }

  private static Derived<ItemVectors> of(
      ToIntFunction<ItemIndex> dimensionOf, Function<ItemIndex, IntFunction<float[]>> sourceOf) {
    return new Derived<>(
        items -> {
          int dimension = dimensionOf.applyAsInt(items);
          int most = MOST_CACHED_FEATURES / Math.max(Model.DIMENSION, dimension);
          return new ItemVectors(
              dimension,
              sourceOf.apply(items),
              new Known[Math.min(items.numbers().capacity(), most)]);
        },
        (earlier, items, changed) -> {
          @Nullable Known[] cache = earlier.cache.clone();
          for (int item : changed) {
            cache[item % cache.length] = null;
          }
          return new ItemVectors(earlier.dimension, sourceOf.apply(items), cache);
        });
  }

  private static IntFunction<float[]> own(ItemIndex items) {
    Space space = items.numbers().space(Similarity.cosine());
    return item -> Projections.vector(space, item);
  }

  private static IntFunction<float[]> learned(ItemIndex items) {
    Model model = items.model();
    ItemNumbers numbers = items.numbers();
    return item -> model.features(numbers.id(item), numbers.get(item).labels().names());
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
    int place = item < cache.length ? item : item % cache.length;
    Known known = cache[place];
    if (known == null || known.item() != item) {
      float[] vector = source.apply(item);
      double length = Vectors.length(vector);
      known = new Known(item, vector, length > 0 ? (float) (1 / length) : 0);
      cache[place] = known;
    }
    return known;
  }
}
