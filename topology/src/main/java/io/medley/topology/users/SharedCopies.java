package io.medley.topology.users;

import com.github.benmanes.caffeine.cache.Cache;
import io.medley.solvers.Internal;
import io.medley.topology.embedding.EmbedderPool;
import io.medley.topology.plan.KnownPlans;
import io.medley.topology.view.CatalogRequests;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The copies of catalogues that an instance's partitions of users share. Any thread may use it. */
@Internal
public final class SharedCopies {
  /** The cache of neighbours takes at most one part in this many of the heap. */
  private static final int CACHE_ONE_IN = 6;

  private record Place(String catalog, int partition) {}

  final Cache<NeighbourCache.ItemKey, NeighbourCache.Cached> neighbours =
      NeighbourCache.ofSize(Runtime.getRuntime().maxMemory() / CACHE_ONE_IN);
  final Object loading = new Object();
  final KnownPlans plans;
  final EmbedderPool embedders;

  private final Map<String, SharedCopy> newest = new ConcurrentHashMap<>();
  private final Map<Place, CatalogRequests> requests = new ConcurrentHashMap<>();

  public SharedCopies(KnownPlans plans, EmbedderPool embedders) {
    this.plans = plans;
    this.embedders = embedders;
  }

  /**
   * What answers requests about a split catalogue on a partition; null unless that is ready here.
   */
  public @Nullable CatalogRequests requests(String catalog, int partition) {
    return requests.get(new Place(catalog, partition));
  }

  void serve(String catalog, int partition, CatalogRequests ready) {
    requests.put(new Place(catalog, partition), ready);
  }

  void stopServing(String catalog, int partition, CatalogRequests old) {
    requests.remove(new Place(catalog, partition), old);
  }

  /** A copy that has all that a partition at this clock has; or null. */
  @Nullable SharedCopy covering(String catalog, CopyClock clock) {
    SharedCopy copy = newest.get(catalog);
    return copy != null && copy.clock().covers(clock) ? copy : null;
  }

  /** Has the other partitions go over to this copy, if it has something that theirs lacks. */
  void offer(String catalog, SharedCopy copy) {
    if (copy.clock().isKnown() && !copy.equals(newest.get(catalog))) {
      newest.merge(
          catalog,
          copy,
          (old, given) ->
              old.clock().covers(given.clock())
                      || old.clock().generation() > given.clock().generation()
                  ? old
                  : given);
    }
  }

  /** No partition uses the copy any more. */
  void withdraw(String catalog, SharedCopy copy) {
    newest.remove(catalog, copy);
    copy.stop();
  }
}
