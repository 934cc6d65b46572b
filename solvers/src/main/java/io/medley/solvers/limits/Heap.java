package io.medley.solvers.limits;

import io.medley.solvers.Internal;

/** What a {@link MemoryBudget} measures. */
@Internal
public interface Heap {
  long maxBytes();

  /** The bytes that have outlived a collection, of which some may since have become garbage. */
  long retainedBytes();

  /** Collects all garbage, which is slow, and returns the bytes that are left. */
  long liveBytes();
}
