package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What users have done with a catalogue's items, as its model knows it. It never changes. */
@Internal
public interface Activity {
  /**
   * The item's users, where each counts half for every half-life that has passed.
   *
   * @param halfLife null for the catalogue's, or else one that follows the log's pace
   */
  double recentUsers(String id, @Nullable Duration halfLife);

  /** The time of the item's first event; {@link Long#MAX_VALUE} if none is known. */
  long firstSeen(String id);
}
