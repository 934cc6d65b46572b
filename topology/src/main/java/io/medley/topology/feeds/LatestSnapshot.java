package io.medley.topology.feeds;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Snapshot;
import java.time.Instant;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The snapshot that a catalogue's selections use. Each reads it when it gets a thread, not when it
 * is queued: an older snapshot would be out of date, and would make the statistics that the feeds
 * share undo their latest updates.
 */
@Internal
public final class LatestSnapshot {
  // After each snapshot, writes copy the blocks that they touch, so snapshots are spaced out.
  private static final long FRESH_MILLIS = 100;

  public record Taken(Snapshot snapshot, Instant at) {}

  private final Supplier<Snapshot> items;
  private volatile @Nullable Taken latest;

  public LatestSnapshot(Supplier<Snapshot> items) {
    this.items = items;
  }

  public void take(long now) {
    latest = new Taken(items.get(), Instant.ofEpochMilli(now));
  }

  void keepFresh(long now) {
    if (now - get().at().toEpochMilli() >= FRESH_MILLIS) {
      take(now);
    }
  }

  /** Lets go of the memory, once no selection needs it. */
  public void release() {
    latest = null;
  }

  /** The only method that solver threads call. */
  public Taken get() {
    return Objects.requireNonNull(latest);
  }
}
