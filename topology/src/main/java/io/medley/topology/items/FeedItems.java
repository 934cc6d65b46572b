package io.medley.topology.items;

import io.medley.schemas.Item;
import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.Snapshot;
import io.medley.topology.schedule.Trigger;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a catalogue's shared feeds choose from: its items, or what its shards have offered. */
@Internal
public interface FeedItems {
  /** The items as they are now. */
  Catalog current();

  /** The same, as selections see them. */
  Snapshot snapshot();

  /** A new set of the ids that a feed may choose beside the audience; null if it may choose any. */
  default @Nullable Set<String> offeredFor(String feed) {
    return null;
  }

  /** One of them; only its title and its URL are read. */
  Item item(String id);

  /** Whether a selection that is due should wait for more items to choose from. */
  default boolean holdsBack(String feed, Trigger why, long now) {
    return false;
  }

  /** What a selection that starts now would be made without, in words; or null. */
  default @Nullable String lack(String feed) {
    return null;
  }
}
