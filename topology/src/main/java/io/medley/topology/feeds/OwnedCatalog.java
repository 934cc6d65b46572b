package io.medley.topology.feeds;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.model.ModelReport;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.items.FeedItems;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.view.CatalogRequests.Progress;
import org.jspecify.annotations.Nullable;

/**
 * A catalogue on its owner, which has its feeds and its settings. Other threads may ask about it
 * while they hold the shard's lock.
 */
@Internal
public interface OwnedCatalog {
  /**
   * The catalogue in figures.
   *
   * @param model the embedder in use
   * @param waiting how many items are owed a vector
   * @param problem why the embedder that was asked for is not the one in use
   * @param learned what has been learned from its feedback
   */
  record Summary(
      int items,
      int dimension,
      int feeds,
      @Nullable String model,
      int waiting,
      @Nullable String problem,
      @Nullable ModelReport learned) {}

  void restoreFeed(Key key, CheckedRecord checked);

  void changeFeed(Key key, CheckedRecord checked, long now);

  /** The stored settings have changed, and are to be passed on. */
  void followSettings(long now);

  /** Takes a message from a partition of users, or from a shard. */
  void take(ToOwner message, long now);

  /** Publishes what is ready and starts what is due. */
  void advance(long now);

  /** When {@link #advance} next has something to do. */
  long wakeAt();

  void stop();

  /** Whether it has an item, a feed or settings. */
  boolean exists();

  /** Whether it can be dropped from memory. */
  boolean isEmpty();

  Summary summary();

  /** What its feeds choose from. */
  FeedItems feedItems();

  Progress progress();
}
