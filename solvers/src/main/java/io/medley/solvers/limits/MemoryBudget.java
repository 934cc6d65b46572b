package io.medley.solvers.limits;

import io.medley.solvers.Internal;
import java.util.Arrays;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Divides the heap. Catalogues come first, caches get what those leave, and the last part stays
 * free for selections, for the garbage collector and for a restart. It goes by what the heap
 * measures, so nothing has to report its size. Any thread may use it.
 */
@Internal
public final class MemoryBudget {
  /** The budget of this process. */
  public static final MemoryBudget PROCESS = new MemoryBudget(new JvmHeap(), System::nanoTime);

  /** The share of the heap that live objects may take. */
  private static final double LIMIT = 0.7;

  /** Garbage is collected only above this share, so that a heap near the limit rarely pauses. */
  private static final double COLLECT_ABOVE = 0.8;

  /** The same two shares, for rebuilding what has been taken in under the limit. */
  private static final double LAST_LIMIT = 0.85;

  private static final double LAST_COLLECT_ABOVE = 0.9;

  /** Caches keep this part of their shares however full the heap is. */
  private static final double LEAST_SCALE = 0.125;

  private static final double SCALE_STEP = 0.125;
  private static final long NANOS_BETWEEN_REVIEWS = TimeUnit.MILLISECONDS.toNanos(20);

  /** Spaces out the collections that find no room. */
  private static final Backoff COLLECTIONS = Backoff.times(50).atLeast(TimeUnit.SECONDS.toNanos(2));

  /** What is cached, with its share of a heap that has room for all. */
  public enum Use {
    HISTORIES(0.18),
    NEIGHBOURS(0.12),
    LINKS(0.10),
    SIMILARITY_ROWS(0.16),
    COVERS(0.04),
    RULES(0.05);

    private final double share;

    Use(double share) {
      this.share = share;
    }
  }

  /** A cache that lasts, and so has to give memory back when the heap fills. */
  public interface Resizable {
    /** Drops at once what exceeds this size. Any thread may call; it must not call the budget. */
    void resize(long bytes);
  }

  private record Claim(Use use, int parts) {}

  private final Heap heap;
  private final LongSupplier nanoClock;
  private final Map<Resizable, Claim> caches = new WeakHashMap<>();

  /** The part of their shares that the caches have now. */
  private volatile double scale = 1;

  private volatile boolean full;
  private volatile long nextReviewAt;

  /** The last collection found no room for so many bytes, which holds until the next is due. */
  private long lackedBytes;

  private long nextCollectionAt;

  public MemoryBudget(Heap heap, LongSupplier nanoClock) {
    this.heap = heap;
    this.nanoClock = nanoClock;
    nextReviewAt = nanoClock.getAsLong();
    nextCollectionAt = nextReviewAt;
  }

  /** The size for a cache that is made now, and is soon dropped or made anew. */
  public long bytesFor(Use use) {
    return (long) (scale * use.share * heap.maxBytes());
  }

  /**
   * Sizes a cache now, and whenever the room changes. The budget does not keep it alive, so its
   * owner must hold this very object.
   *
   * @param parts how many such caches share the use
   */
  public synchronized void manage(Resizable cache, Use use, int parts) {
    caches.put(cache, new Claim(use, parts));
    cache.resize(bytesFor(use) / parts);
  }

  /**
   * Whether the heap is at its limit even with the caches cut down, so that nothing more should be
   * taken in. It is cheap enough to ask for every record. Asking is also what resizes the caches.
   */
  public boolean isFull() {
    if (nanoClock.getAsLong() - nextReviewAt >= 0) {
      review();
    }
    return full;
  }

  /**
   * Whether so little is left that even the rebuilding of what was taken in has to stop. This is
   * above {@link #isFull}, so that whatever fitted before a restart fits after it.
   */
  public boolean isExhausted() {
    return isFull()
        && heap.retainedBytes() > LAST_COLLECT_ABOVE * heap.maxBytes()
        && heap.liveBytes() > LAST_LIMIT * heap.maxBytes();
  }

  /** Whether something large can be built and kept. It may collect garbage to find out. */
  public synchronized boolean hasRoomFor(long bytes) {
    long mostOthers = limit() - bytes;
    if (heap.retainedBytes() <= mostOthers) {
      return true;
    }
    long start = nanoClock.getAsLong();
    if (mostOthers < 0 || (bytes >= lackedBytes && start - nextCollectionAt < 0)) {
      return false;
    }
    long live = heap.liveBytes();
    if (live > mostOthers && scale > LEAST_SCALE) {
      resizeCaches(LEAST_SCALE);
      live = heap.liveBytes();
    }
    if (live > mostOthers) {
      long end = nanoClock.getAsLong();
      lackedBytes = bytes;
      nextCollectionAt = end + COLLECTIONS.after(end - start);
    }
    return live <= mostOthers;
  }

  private synchronized void review() {
    full = (full || heap.retainedBytes() > COLLECT_ABOVE * heap.maxBytes()) && !hasRoomFor(0);
    double allShares = Arrays.stream(Use.values()).mapToDouble(use -> use.share).sum();
    double affordable = (limit() - heap.retainedBytes()) / (allShares * heap.maxBytes());
    if (scale < 1 && affordable >= scale + SCALE_STEP) {
      resizeCaches(Math.min(1, affordable));
    }
    nextReviewAt = nanoClock.getAsLong() + NANOS_BETWEEN_REVIEWS;
  }

  private void resizeCaches(double newScale) {
    scale = newScale;
    caches.forEach((cache, claim) -> cache.resize(bytesFor(claim.use()) / claim.parts()));
  }

  private long limit() {
    return (long) (LIMIT * heap.maxBytes());
  }
}
