package io.medley.solvers.catalog;

import io.medley.solvers.limits.MemoryBudget;
import io.medley.solvers.threads.Cancellation;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Results} of the functions that were used lately on one catalogue. It moves from one
 * snapshot to another by their difference, on the thread that asks, and evaluates an item again
 * only where a field has changed that the function reads. Any thread may use it, and one that
 * evaluates holds up only those that want the same function.
 */
final class ResultCache {
  /** What a function's place takes beside its results. */
  private static final int OVERHEAD_BYTES = 2_048;

  // So that many small catalogues cannot each take the whole budget.
  private static final int LEAST_BYTES = 256 << 10;
  private static final int MOST_BYTES_AN_ITEM = 256;

  private static final class Kept {
    private final ReentrantLock evaluating = new ReentrantLock();

    /** Guarded by that lock. The other fields are guarded by the cache. */
    private Results results = Results.NONE;

    private BitSet stale = new BitSet();
    private long bytes;
  }

  /** The one that was used longest ago comes first. */
  private final Map<ItemFunction, Kept> kept = new LinkedHashMap<>(4, 0.75f, true);

  private @Nullable Numbering current;

  Results of(ItemFunction function, Numbering items, long now) {
    Kept one = find(function);
    Cancellation.lock(one.evaluating);
    try {
      BitSet stale = takeStale(function, one, items);
      Results before = one.results;
      // If this is interrupted, the next thread starts afresh.
      one.results = Results.NONE;
      if (before.equals(Results.NONE)) {
        stale.set(0, items.size());
      }
      one.results = before.updated(function, items, stale, now);
      weigh(function, one, items.size());
      return one.results;
    } finally {
      one.evaluating.unlock();
    }
  }

  private synchronized Kept find(ItemFunction function) {
    if (!kept.containsKey(function)) {
      kept.keySet().removeIf(function::replaces);
    }
    return kept.computeIfAbsent(function, unused -> new Kept());
  }

  private synchronized BitSet takeStale(ItemFunction function, Kept one, Numbering items) {
    if (current != null && !current.equals(items)) {
      markChanges(current, items);
    }
    current = items;
    BitSet stale = one.stale;
    one.stale = new BitSet();
    if (!one.equals(kept.get(function))) {
      // It was evicted while this thread waited, and may have missed changes.
      one.results = Results.NONE;
    }
    return stale;
  }

  private void markChanges(Numbering before, Numbering after) {
    int[] differing = before.differences(after).stream().toArray();
    Map<String, BitSet> changed = new HashMap<>();
    kept.keySet()
        .forEach(function -> function.fields().forEach(name -> changed.put(name, new BitSet())));
    BitSet cameOrWent = new BitSet();
    for (int number : differing) {
      Entry old = before.entry(number);
      Entry now = after.entry(number);
      if (old == null || now == null) {
        cameOrWent.set(number);
      } else {
        changed.forEach(
            (name, numbers) ->
                numbers.set(number, !Objects.equals(old.field(name), now.field(name))));
      }
    }
    kept.forEach(
        (function, one) -> {
          one.stale.or(cameOrWent);
          function
              .fields()
              .forEach(name -> one.stale.or(Objects.requireNonNull(changed.get(name))));
        });
  }

  private synchronized void weigh(ItemFunction function, Kept one, int items) {
    long weight = OVERHEAD_BYTES + function.bytes() + one.results.bytes() + items / Byte.SIZE;
    if (weight == one.bytes) {
      return;
    }
    one.bytes = weight;
    long bytes = kept.values().stream().mapToLong(each -> each.bytes).sum();
    long most =
        Math.min(
            MemoryBudget.PROCESS.bytesFor(MemoryBudget.Use.RULES),
            LEAST_BYTES + (long) MOST_BYTES_AN_ITEM * items);
    for (Iterator<Kept> oldest = kept.values().iterator();
        bytes > most && kept.size() > 1;
        oldest.remove()) {
      bytes -= oldest.next().bytes;
    }
  }
}
