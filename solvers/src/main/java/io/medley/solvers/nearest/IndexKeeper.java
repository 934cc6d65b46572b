package io.medley.solvers.nearest;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Snapshot;
import java.util.BitSet;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one catalogue's {@link VectorIndex} in step with its snapshots. Writes to the catalogue
 * cost nothing here: the thread that asks catches up with a few changes, and one background thread,
 * which all catalogues share, does the first build and all else that takes long.
 */
@Internal
public final class IndexKeeper {
  /** Up to this many items, a catalogue is scanned and has no index. */
  public static final int MOST_SCANNED = 20_000;

  private static final int MOST_CHANGES_AWAITED = 5_000;

  /** Its thread ends when idle, so it needs no closing. */
  private static final Executor BACKGROUND =
      new ThreadPoolExecutor(
          0, 1, 5, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), IndexKeeper::newThread);

  private final Executor background;
  private @Nullable VectorIndex latest;
  private boolean building;

  /** A keeper that has no index yet. */
  public IndexKeeper() {
    this(BACKGROUND);
  }

  IndexKeeper(Executor background) {
    this.background = background;
  }

  /** The index of just this snapshot; null if it needs none, or until it is ready. */
  public synchronized @Nullable VectorIndex ifReady(Snapshot snapshot) {
    if (snapshot.size() <= MOST_SCANNED || snapshot.dimension() == 0) {
      latest = null;
      return null;
    }
    VectorIndex known = latest;
    if (known == null || !known.canFollow(snapshot)) {
      build(() -> VectorIndex.of(snapshot));
      return null;
    }
    BitSet changes = known.changesTo(snapshot);
    if (known.isWornAfter(changes.cardinality())) {
      build(() -> VectorIndex.of(snapshot));
    }
    if (changes.cardinality() > MOST_CHANGES_AWAITED) {
      build(() -> known.following(snapshot, changes));
      return null;
    }
    latest = known.following(snapshot, changes);
    return latest;
  }

  /** Waits until no work is left to do for this snapshot. */
  public synchronized void await(Snapshot snapshot) {
    try {
      // The work in progress may be for another snapshot, so this asks again after it.
      for (int round = 0; round < 2; round++) {
        ifReady(snapshot);
        while (building) {
          wait();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted while waiting for the index");
    }
  }

  private void build(Supplier<VectorIndex> work) {
    if (building) {
      return;
    }
    building = true;
    background.execute(
        () -> {
          VectorIndex built = null;
          try {
            built = work.get();
          } finally {
            finish(built);
          }
        });
  }

  private synchronized void finish(@Nullable VectorIndex built) {
    latest = built;
    building = false;
    notifyAll();
  }

  private static Thread newThread(Runnable work) {
    Thread thread = new Thread(work, "medley-index-builder");
    thread.setDaemon(true);
    return thread;
  }
}
