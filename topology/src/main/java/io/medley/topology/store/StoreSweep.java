package io.medley.topology.store;

import io.medley.solvers.Internal;
import java.time.Duration;
import java.util.function.ToLongFunction;

/** Deletes the old entries of a table that is kept only to put late writes in their order. */
@Internal
public final class StoreSweep {
  /** Longer than a stop may last, during which a write can be on its way. */
  public static final long KEPT_MILLIS = Duration.ofDays(21).toMillis();

  private static final long MILLIS_BETWEEN_SWEEPS = Duration.ofHours(6).toMillis();
  private static final long MILLIS_BETWEEN_PAGES = 10;

  private final PrefixedStore store;
  private final ToLongFunction<byte[]> timeOfEntry;
  private StoreWalk walk;
  private long nextSweep;

  /** The function gives when an entry was written, in milliseconds since 1970. */
  public StoreSweep(PrefixedStore store, ToLongFunction<byte[]> timeOfEntry) {
    this.store = store;
    this.timeOfEntry = timeOfEntry;
    walk = new StoreWalk(store);
  }

  /** Looks at the next page if a sweep is due, and returns when to be called again. */
  public long advance(long now) {
    if (now < nextSweep) {
      return nextSweep;
    } else if (walk.step((key, entry) -> deleteIfOld(key, entry, now))) {
      return now + MILLIS_BETWEEN_PAGES;
    }
    walk = new StoreWalk(store);
    nextSweep = now + MILLIS_BETWEEN_SWEEPS;
    return nextSweep;
  }

  private void deleteIfOld(String key, byte[] entry, long now) {
    if (timeOfEntry.applyAsLong(entry) < now - KEPT_MILLIS) {
      store.put(key, null);
    }
  }
}
