package io.medley.topology.embedding;

import io.medley.solvers.Internal;
import io.medley.topology.store.PrefixedStore;
import org.jspecify.annotations.Nullable;

/**
 * Reads the vectors that one shard has made for a catalogue's items.
 *
 * @param store the shard's store for vectors, or a copy of it
 */
@Internal
public record EmbeddedVectors(String catalog, PrefixedStore store) {
  /** An item's vector, and the name of the model that made it. */
  public record Embedded(String id, String model, float[] features) {}

  /** Whether the shard makes vectors for the catalogue. */
  public boolean areMade() {
    return !new StoredVectors(catalog, store).state().space().isNone();
  }

  /** Null if the item has none. */
  public @Nullable Embedded of(String id) {
    StoredVectors.Vector vector = new StoredVectors(catalog, store).get(id);
    return vector == null ? null : new Embedded(id, vector.model(), vector.values());
  }
}
