package io.medley.topology.plan;

import io.medley.solvers.Internal;
import io.medley.solvers.outcome.ListChange;
import io.medley.topology.embedding.VectorShape;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A message for a catalogue's owner, from a partition of users or a shard of a split catalogue. */
@Internal
public sealed interface ToOwner extends Message {
  /** The shard has started, and knows nothing of what the owner wants. */
  record Started(int shard) implements ToOwner {}

  /**
   * The shard begins to send all that it has for the owner, in place of what it has sent before.
   */
  record ReportBegins(int shard) implements ToOwner {}

  /** New and changed items that the owner is to choose among. */
  record Contribution(int shard, List<Contributed> items) implements ToOwner {}

  /**
   * One item.
   *
   * @param item null says that the shard no longer tells of it, though it is still in the catalogue
   * @param offeredFor the tokens of the feeds that may choose it, even if it is not in the audience
   */
  record Contributed(String id, byte @Nullable [] item, Set<String> offeredFor) {}

  /** Items that have left the catalogue. */
  record Departures(List<Departure> items) implements ToOwner {}

  record Departure(String id, boolean expired) {}

  /**
   * How a shard stands. All that it speaks of has been sent before it.
   *
   * @param plan the version of the last plan that it has had
   * @param movedOut whether it has sent off all items that belong elsewhere
   * @param copied whether it has done its part of the view's present stage
   * @param sampled whether it has given its part of the audience, with vectors
   * @param offered the tokens of the feeds for which it has offered candidates
   * @param ping the last that it has answered
   */
  record Status(
      int shard,
      long plan,
      boolean movedOut,
      boolean copied,
      Holdings holdings,
      boolean sampled,
      Set<String> offered,
      long ping)
      implements ToOwner {}

  /**
   * A shard's items.
   *
   * @param waiting how many are owed a vector
   * @param problem why the embedder that was asked for is not in use
   */
  record Holdings(int items, @Nullable VectorShape shape, int waiting, @Nullable String problem) {}

  /**
   * So many reactions have come or been erased on a partition of users.
   *
   * @param started whether it has just started, and so forgotten any request for its histories
   * @param hasAny whether it has a history of the catalogue now
   */
  record FeedbackChanged(int reactions, boolean started, int partition, boolean hasAny)
      implements ToOwner {}

  /** Users' parts of the pair counts of a catalogue that is whole. */
  record WholeWindows(List<ToShard.Window> windows) implements ToOwner {}

  /** In answer to a request for histories: this partition runs on the owner's instance. */
  record HistoriesAreLocal(long request, int partition) implements ToOwner {}

  /** Histories to learn from, in answer to the request with this number. */
  record HistoryPage(long request, List<PackedHistory> histories, boolean last)
      implements ToOwner {}

  /** What a partition of users has made of an impression, or of feedback on one. */
  sealed interface OfImpressions extends ToOwner {}

  record Shown(String pseudonym, ListChange change) implements OfImpressions {}

  /** The user has been erased, or else has long been shown nothing. */
  record ViewerLeft(String pseudonym, boolean erased) implements OfImpressions {}

  /** Some or all of one user's stored reactions. */
  record PackedHistory(String pseudonym, byte[] reactions) {}
}
