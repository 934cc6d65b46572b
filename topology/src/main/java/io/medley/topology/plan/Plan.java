package io.medley.topology.plan;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import io.medley.solvers.Internal;
import io.medley.topology.embedding.VectorShape;
import org.jspecify.annotations.Nullable;

/**
 * What a split catalogue's owner has decided. Every shard and every partition of users stores it. A
 * catalogue that has been split keeps a plan, even if it goes back to one shard.
 *
 * @param version grows with each change
 * @param embed the embedder that the catalogue's settings name
 * @param shape the vectors that the catalogue's items have; null while it has none
 */
@Internal
@JsonIgnoreProperties("ratingScale") // Earlier releases stored it here.
public record Plan(
    long version, Layout layout, Copy copy, @Nullable String embed, @Nullable VectorShape shape) {

  /**
   * Where the items belong.
   *
   * @param settled false while some may still be on their way there
   * @param since the version of the plan that first said so
   */
  public record Layout(int shards, boolean settled, long since) {}

  /** How far the shards are with copying the catalogue to its view, and since which version. */
  public record Copy(Stage stage, long since) {}

  /**
   * The stages of a view, in their order. The owner leaves STARTING and ENDING when all shards are
   * done.
   */
  public enum Stage {
    NONE,
    STARTING,
    WHOLE,
    ENDING;

    /** Whether the shards send their changes to the view. */
    public boolean isFed() {
      return this == STARTING || this == WHOLE;
    }
  }

  public int shards() {
    return layout.shards();
  }

  /** The shard that an item belongs on. */
  public int shardOf(String id) {
    return Placement.shardOf(id, shards());
  }

  public byte[] toBytes() {
    return MessageFormat.write(this);
  }

  public static Plan fromBytes(byte[] bytes) {
    return MessageFormat.read(bytes, Plan.class);
  }
}
