package io.medley.topology.embedding;

import io.medley.solvers.Internal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What kind of vectors some items have. All shards of a split catalogue must agree on it.
 *
 * @param embedder what the catalogue's settings call the embedder in use, or null
 * @param model what that embedder calls itself
 * @param unasked in a plan, what all shards do; in a shard's report, what would suit its items
 */
@Internal
public record VectorShape(
    int dimension, @Nullable String embedder, @Nullable String model, DefaultEmbedding unasked) {
  /** The same vectors, with another default. */
  public VectorShape withUnasked(DefaultEmbedding other) {
    return new VectorShape(dimension, embedder, model, other);
  }

  /** Whether vectors of the two can be compared. */
  public boolean matches(VectorShape other) {
    return dimension == other.dimension && Objects.equals(model, other.model);
  }

  /** Whether they differ in a way that no change of embedder is about to mend. */
  public boolean contradicts(VectorShape other) {
    return dimension != other.dimension && Objects.equals(model, other.model);
  }
}
