package io.medley.topology.plan;

import io.medley.solvers.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A message for one shard's part of a split catalogue. */
@Internal
public sealed interface ToShard extends Message {
  record NewPlan(Plan plan) implements ToShard {}

  /** A checked write to an item, from a shard that the item does not belong on. */
  record Detour(byte[] checked, long readAt) implements ToShard {}

  /** Items that belong here under a new layout. */
  record Moves(List<Moved> items) implements ToShard {}

  /**
   * One item, or the record of its deletion.
   *
   * @param entry a {@code StoredItem}
   * @param vector the embedded one, so that it need not be made again
   */
  record Moved(String id, byte[] entry, byte @Nullable [] vector) {}

  /** The owner begins to say all that it wants, in place of whatever it has said before. */
  record BriefBegins() implements ToShard {}

  /** It has said all, and expects all that the shard has for it. */
  record BriefEnds() implements ToShard {}

  /** The owner wants candidates for this definition of a feed; with null, it no longer does. */
  record OfferWanted(String token, byte @Nullable [] feed) implements ToShard {}

  /** The members of a feed's set, whose changes the owner must hear of. */
  record Members(String feed, List<String> ids) implements ToShard {}

  /**
   * Changes to the sample that all shards measure their items against.
   *
   * @param moreFollow whether they count only together with the next message's
   */
  record SampleChanges(int catalogSize, List<SampleVector> vectors, boolean moreFollow)
      implements ToShard {}

  /** Null takes the item out of the sample. */
  record SampleVector(String id, float @Nullable [] features) {}

  /** Asks for a status with this number, once the owner has been sent all earlier changes. */
  record Ping(long number) implements ToShard {}

  /** The catalogue was dropped at this time. */
  record Dropped(long time) implements ToShard {}

  record ModelPart(byte[] part) implements ToShard {}

  /** Users' parts of the pair counts that this shard sums. */
  record Windows(List<Window> windows) implements ToShard {}

  /**
   * One user's window around one item; null deletes it. {@code WindowKeeper} explains the flags.
   */
  record Window(
      String item, String pseudonym, byte @Nullable [] window, boolean major, boolean live) {}
}
