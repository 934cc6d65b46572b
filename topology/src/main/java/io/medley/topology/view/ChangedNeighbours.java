package io.medley.topology.view;

import io.medley.solvers.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The items whose neighbours changed last. A reader who falls behind just misses some. */
@Internal
public final class ChangedNeighbours {
  private static final int KEPT = 2_000;

  private final List<String> ring = new ArrayList<>();
  private long count;

  /** The number of the ring's first place, which is 0 until it is cleared. */
  private long first;

  /** Hands over the items from this number on, and returns the number to go on from. */
  public synchronized long read(long from, Consumer<String> reader) {
    for (long number = Math.max(from, count - ring.size()); number < count; number++) {
      reader.accept(ring.get((int) ((number - first) % KEPT)));
    }
    return count;
  }

  synchronized void add(String item) {
    if (ring.size() < KEPT) {
      ring.add(item);
    } else {
      ring.set((int) ((count - first) % KEPT), item);
    }
    count++;
  }

  synchronized void clear() {
    ring.clear();
    first = count;
  }
}
