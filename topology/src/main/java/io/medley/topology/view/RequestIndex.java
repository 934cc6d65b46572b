package io.medley.topology.view;

import io.medley.solvers.Internal;
import io.medley.solvers.limits.Backoff;
import io.medley.solvers.personal.Recommender;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * The index of one catalogue that requests share. Each is made from the last, which takes a while
 * after many changes or a new model, so one index serves for several times as long as it took to
 * make. Requests do that work, on their own threads.
 */
@Internal
public final class RequestIndex {
  /** How long an index that is out of date still serves. A new item is found within a second. */
  private static final Backoff REST = Backoff.times(20).atMost(400_000_000);

  /** A recommender whose index is still to be made, and the catalogue's revision that it sees. */
  public record Taken(Recommender recommender, long revision) {}

  private record Built(Recommender recommender, long revision, long takenAt, long tookNanos) {}

  private final LongSupplier revision;
  private final LongSupplier nanoClock;
  private final ReentrantLock building = new ReentrantLock();
  private volatile @Nullable Built built;

  /** No request is given an index from before this revision. */
  private final AtomicLong required = new AtomicLong();

  /** A revision that the index which is being made has at least; the greatest while none is. */
  private volatile long revisionBeingBuilt = Long.MAX_VALUE;

  public RequestIndex(LongSupplier revision, LongSupplier nanoClock) {
    this.revision = revision;
    this.nanoClock = nanoClock;
  }

  /**
   * A recommender whose index is ready.
   *
   * @param leastRevision it must have seen this revision of the catalogue
   * @param take looks at the catalogue as it is now
   */
  Recommender get(long leastRevision, Supplier<Taken> take) {
    Built last = built;
    if (last != null && serves(last, leastRevision, 1)) {
      return last.recommender();
    }
    long wanted = revision.getAsLong();
    if (!building.tryLock()) {
      // Another request is making the next index, and for a while the last one will still do.
      if (last != null && serves(last, leastRevision, 2)) {
        return last.recommender();
      }
      awaitTurn();
    }
    try {
      Built newest = built;
      if (newest == null || (newest.revision() < wanted && !serves(newest, leastRevision, 1))) {
        build(take);
      }
      return Objects.requireNonNull(built).recommender();
    } finally {
      revisionBeingBuilt = Long.MAX_VALUE;
      building.unlock();
    }
  }

  /** Requests that start from now on see at least this revision. */
  void require(long leastRevision) {
    required.accumulateAndGet(leastRevision, Math::max);
  }

  /** The oldest revision of the catalogue that a request which starts now could see. */
  public long oldestServed() {
    long oldest = Math.min(revision.getAsLong(), revisionBeingBuilt);
    Built last = built;
    return last != null && serves(last, 0, 2) ? Math.min(oldest, last.revision()) : oldest;
  }

  /** Lets go of an index that no request would be given any more, and of its snapshot. */
  public void dropIfUseless() {
    Built last = built;
    if (last != null && !serves(last, 0, 2) && building.tryLock()) {
      built = last.equals(built) ? null : built;
      building.unlock();
    }
  }

  private boolean serves(Built index, long leastRevision, int rests) {
    long took = index.tookNanos();
    long rest = Math.max(took, REST.after(took));
    return index.revision() == revision.getAsLong()
        || (index.revision() >= Math.max(leastRevision, required.get())
            && nanoClock.getAsLong() - index.takenAt() < rests * rest);
  }

  private void build(Supplier<Taken> take) {
    revisionBeingBuilt = revision.getAsLong();
    Taken taken = take.get();
    long start = nanoClock.getAsLong();
    taken.recommender().prepare();
    built = new Built(taken.recommender(), taken.revision(), start, nanoClock.getAsLong() - start);
  }

  private void awaitTurn() {
    try {
      building.lockInterruptibly();
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }
}
