package io.medley.topology.users;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.medley.solvers.personal.Neighbours;
import io.medley.solvers.personal.PairCounts;
import io.medley.topology.learning.PairFormats;
import io.medley.topology.store.PrefixedStore;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Each item's neighbours, as the catalogues' shards have sent them to one partition of users. The
 * stream thread stores them, and solver threads read them through a cache of bounded size.
 */
final class NeighbourCopies {
  private static final int BYTES_OF_AN_ENTRY = 200;
  private static final int BYTES_OF_A_NEIGHBOUR = 16;

  private record CatalogItem(String catalog, String item) {}

  private final PrefixedStore store;
  private final LoadingCache<CatalogItem, Neighbours> cache;

  NeighbourCopies(PrefixedStore store, long cacheBytes) {
    this.store = store;
    cache =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(cacheBytes)
            .<CatalogItem, Neighbours>weigher(
                (key, value) -> BYTES_OF_AN_ENTRY + BYTES_OF_A_NEIGHBOUR * value.size())
            .build(this::read);
  }

  /** One catalogue's, for any thread. */
  PairCounts of(String catalog) {
    return item -> cache.get(new CatalogItem(catalog, item));
  }

  /** Stores one item's neighbours. Returns the item if they have changed, and otherwise null. */
  @Nullable String put(String catalog, byte[] neighbours) {
    PairFormats.Head head = PairFormats.head(neighbours);
    byte[] next = head.isEmpty() ? null : neighbours;
    PrefixedStore own = store.in(catalog);
    if (Arrays.equals(own.get(head.item()), next)) {
      return null;
    }
    own.put(head.item(), next);
    cache.invalidate(new CatalogItem(catalog, head.item()));
    return head.item();
  }

  void clear(String catalog) {
    store.in(catalog).clear();
    cache.asMap().keySet().removeIf(key -> key.catalog().equals(catalog));
  }

  private Neighbours read(CatalogItem key) {
    byte[] bytes = store.in(key.catalog()).get(key.item());
    return bytes == null ? Neighbours.NONE : PairFormats.neighbours(bytes);
  }
}
