package io.medley.topology.learning;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.medley.solvers.Internal;
import io.medley.solvers.limits.Backoff;
import io.medley.solvers.limits.MemoryBudget;
import io.medley.solvers.personal.pairs.Neighbours;
import io.medley.solvers.personal.pairs.PairCounts;
import org.jspecify.annotations.Nullable;

/**
 * A shard's pair counts as requests read them: summed from the store when they are first needed,
 * and kept in a cache of bounded size. The counts of a popular item change all the time and are
 * slow to sum, so a sum is used for some times as long as it took, even after a change.
 */
@Internal
public final class CachedPairs implements MemoryBudget.Resizable {

  private static final int BYTES_OF_AN_ENTRY = 200;
  private static final int BYTES_OF_A_NEIGHBOUR = 64;
  private static final Backoff REST = Backoff.times(50);

  private record ItemKey(String catalog, String item) {}

  /** It is in the cache before the store is read, so that no change can slip past it. */
  private static final class Sum {
    private volatile boolean outOfDate;
    private volatile long restsUntil;
    private volatile @Nullable Neighbours neighbours;
  }

  private final Cache<ItemKey, Sum> cache;

  /** The cache of one of so many shards. */
  public CachedPairs(int shards) {
    cache =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(0)
            .<ItemKey, Sum>weigher((key, sum) -> bytesOf(sum.neighbours))
            .build();
    MemoryBudget.PROCESS.manage(this, MemoryBudget.Use.NEIGHBOURS, shards);
  }

  @Override
  public void resize(long bytes) {
    cache.policy().eviction().orElseThrow().setMaximum(bytes);
  }

  /** One catalogue's counts, for any thread. */
  public PairCounts of(String catalog, StoredPairs stored) {
    return item -> neighbours(new ItemKey(catalog, item), stored);
  }

  /** The stream thread calls this after it has written. */
  public void changed(String catalog, String item) {
    Sum sum = cache.policy().getIfPresentQuietly(new ItemKey(catalog, item));
    if (sum != null) {
      sum.outOfDate = true;
    }
  }

  /** Frees what it holds of a catalogue that has gone. */
  public void forget(String catalog) {
    cache.asMap().keySet().removeIf(key -> key.catalog().equals(catalog));
  }

  private Neighbours neighbours(ItemKey key, StoredPairs stored) {
    Sum sum = cache.get(key, unused -> new Sum());
    Neighbours known = sum.neighbours;
    if (known != null && (!sum.outOfDate || System.nanoTime() - sum.restsUntil < 0)) {
      return known;
    }
    synchronized (sum) {
      Neighbours latest = sum.neighbours;
      if (latest != null && (known == null || !latest.equals(known))) {
        return latest;
      }
      long start = System.nanoTime();
      sum.outOfDate = false;
      try {
        latest = stored.neighbours(key.item());
      } catch (RuntimeException e) {
        sum.outOfDate = true;
        throw e;
      }
      sum.neighbours = latest;
      sum.restsUntil = start + REST.after(System.nanoTime() - start);
      cache.asMap().replace(key, sum, sum);
      return latest;
    }
  }

  private static int bytesOf(@Nullable Neighbours neighbours) {
    return BYTES_OF_AN_ENTRY + (neighbours == null ? 0 : BYTES_OF_A_NEIGHBOUR * neighbours.size());
  }
}
