package io.medley.topology.users;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.topology.store.PrefixedStore;
import org.jspecify.annotations.Nullable;

/**
 * Follows, in the changelog of the users' store, the work that one personal feed has yet to do: a
 * sweep, the repair of an item, or one user's set. A busy feed always has some, so one waits only
 * for the work that it had at one moment.
 */
@Internal
public final class OwedSets {
  private final String definition;
  private final String marks;
  private final String repairs;
  private final String sets;
  private final PrefixedStore owed;
  private final PrefixedStore awaited;
  private long stillAwaited;
  private long changes;

  /** It keeps its entries in the scratch store. */
  public OwedSets(Key feed, PrefixedStore scratch) {
    StoredUsers parts = new StoredUsers(new PrefixedStore(scratch.store(), ""));
    definition = parts.feeds().prefix() + feed;
    marks = parts.owed().prefix() + feed + "/";
    repairs = parts.repairs().prefix() + feed + "/";
    sets = parts.published().prefix() + feed + "/";
    owed = scratch.in("owed");
    awaited = scratch.in("awaited");
  }

  /** Takes the next record of one partition of the changelog. */
  public void take(int partition, String key, byte @Nullable [] value) {
    if (key.equals(definition)) {
      note(partition + "/" + key, value != null && PersonalFeed.owesASweep(value));
    } else if (key.startsWith(marks) || key.startsWith(repairs)) {
      note(partition + "/" + key, value != null);
    } else if (key.startsWith(sets)) {
      changes++;
      // A user who keeps clicking keeps their mark, though they get set after set.
      stopAwaiting(partition + "/" + marks + key.substring(sets.length()));
    }
  }

  /** Begins to wait for all that is owed now. Call it while nothing is awaited. */
  public void awaitAll() {
    owed.forEach(
        (work, unused) -> {
          awaited.mark(work, true);
          stillAwaited++;
        });
  }

  /** How many of those pieces of work are not done yet. */
  public long stillAwaited() {
    return stillAwaited;
  }

  /** Grows while the feed is at work. */
  public long changes() {
    return changes;
  }

  private void note(String work, boolean isOwed) {
    changes++;
    owed.mark(work, isOwed);
    if (!isOwed) {
      stopAwaiting(work);
    }
  }

  private void stopAwaiting(String work) {
    if (stillAwaited > 0 && awaited.get(work) != null) {
      awaited.mark(work, false);
      stillAwaited--;
    }
  }
}
