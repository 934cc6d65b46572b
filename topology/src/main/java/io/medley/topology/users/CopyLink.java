package io.medley.topology.users;

import io.medley.topology.publish.Position;
import io.medley.topology.store.PrefixedStore;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One partition's hold on a {@link SharedCopy}, and how far its own store has come. */
final class CopyLink {
  private final String catalog;
  private final UserContext partition;
  private final SharedCopies copies;
  private final PrefixedStore neighbours;
  private CopyClock clock;
  private volatile SharedCopy copy;

  CopyLink(String catalog, UserContext partition) {
    this.catalog = catalog;
    this.partition = partition;
    copies = partition.copies;
    neighbours = partition.neighbours.in(catalog);
    clock = CopyClock.fromBytes(partition.clocks.get(catalog));
    copy = join();
  }

  /** Any thread may ask. */
  SharedCopy copy() {
    return copy;
  }

  /** Notes an update that the partition is storing, and makes its change unless another has. */
  void apply(@Nullable Position position, Consumer<SharedCopy> change) {
    if (position == null) {
      copy.apply(null, change);
      return;
    }
    synchronized (copies) {
      SharedCopy ahead = copies.covering(catalog, clock);
      if (ahead != null && !ahead.equals(copy)) {
        leave();
        ahead.neighbours().add(neighbours);
        copy = ahead;
      }
    }
    copy.apply(position, change);
    moveClockTo(clock.with(position));
    copies.offer(catalog, copy);
  }

  /** Goes over to the next copy, once the partition has deleted all of the last from its store. */
  void startOver(@Nullable Position end) {
    leave();
    moveClockTo(CopyClock.afterEnd(end));
    copy = join();
  }

  void leave() {
    synchronized (copies) {
      if (copy.neighbours().remove(neighbours)) {
        copies.withdraw(catalog, copy);
      }
    }
  }

  /**
   * Without a clock, nothing says how a store stands to the others, so it gets a copy of its own.
   */
  private SharedCopy join() {
    // Stream threads that start together take turns, so that only the first loads the copy.
    synchronized (copies.loading) {
      synchronized (copies) {
        SharedCopy found = clock.isKnown() ? copies.covering(catalog, clock) : null;
        if (found != null) {
          found.neighbours().add(neighbours);
          return found;
        }
      }
      SharedCopy loaded = new SharedCopy(catalog, clock, partition);
      loaded.neighbours().add(neighbours);
      copies.offer(catalog, loaded);
      return loaded;
    }
  }

  private void moveClockTo(CopyClock next) {
    clock = next;
    partition.clocks.put(catalog, next.isKnown() ? next.toBytes() : null);
  }
}
