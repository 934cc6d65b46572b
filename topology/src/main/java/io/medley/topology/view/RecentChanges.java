package io.medley.topology.view;

import io.medley.solvers.Internal;
import io.medley.topology.store.PrefixedStore;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The latest changes to a view's items, in a ring on disk. Each partition of users reads them at
 * its own pace, and finds its place again after a restart or a move. They are numbered from 0 on
 * each instance, so only their offsets mean the same everywhere. Any thread may read.
 */
@Internal
public final class RecentChanges {
  static final int KEPT = 200_000;

  private static final String COUNT = "count";

  /** A change, with its ring's {@link #identity} and its number there. */
  private record Cached(Object ring, long number, ItemChange change) {}

  /** The newest changes of all views, which every partition is about to read. */
  private static final AtomicReferenceArray<@Nullable Cached> NEWEST =
      new AtomicReferenceArray<>(1 << 14);

  private final Object identity = new Object();
  private final PrefixedStore store;
  private final int kept;
  private volatile long count;
  private volatile long lastOffset = ViewEntries.ABSENT;

  RecentChanges(PrefixedStore store, int kept) {
    this.store = store;
    this.kept = kept;
    byte[] stored = store.get(COUNT);
    if (stored != null) {
      count = Mark.numberIn(stored);
      lastOffset = read(count - 1).offset();
    }
  }

  /** The number that the next change will have. */
  public long count() {
    return count;
  }

  public long lastOffset() {
    return lastOffset;
  }

  /** The change with this number; null if it has been overwritten. */
  public @Nullable ItemChange get(long number) {
    Cached cached = NEWEST.get(placeInCache(number));
    ItemChange change =
        cached != null && cached.ring.equals(identity) && cached.number == number
            ? cached.change
            : read(number);
    return number >= oldestKept() ? change : null;
  }

  /** The number of the first change after this offset; null if some may have been overwritten. */
  public @Nullable Long firstAfter(long offset) {
    long low = oldestKept();
    long oldest = low;
    for (long high = count; low < high; ) {
      long middle = (low + high) >>> 1;
      if (read(middle).offset() <= offset) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return oldest > 0 && low <= oldestKept() ? null : low;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the view's thread writes.
  void add(ItemChange change) {
    store.put(Long.toString(count % kept), change.toBytes());
    store.put(COUNT, Mark.bytesOf(count + 1));
    NEWEST.set(placeInCache(count), new Cached(identity, count, change));
    count++;
    lastOffset = change.offset();
  }

  /** Keeps the offsets alone, for a view that has ended. */
  void forgetItems() {
    for (long number = Math.max(0, count - kept); number < count; number++) {
      NEWEST.updateAndGet(
          placeInCache(number),
          cached -> cached != null && cached.ring.equals(identity) ? null : cached);
      ItemChange change = read(number);
      if (!change.id().isEmpty()) {
        store.put(
            Long.toString(number % kept), new ItemChange(change.offset(), "", Set.of()).toBytes());
      }
    }
  }

  /** One place is left out, since the next change may be overwriting it. */
  private long oldestKept() {
    return Math.max(0, count - kept + 1);
  }

  private int placeInCache(long number) {
    return Math.floorMod(identity.hashCode() + number, NEWEST.length());
  }

  private ItemChange read(long number) {
    return ItemChange.fromBytes(Objects.requireNonNull(store.get(Long.toString(number % kept))));
  }
}
