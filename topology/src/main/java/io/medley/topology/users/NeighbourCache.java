package io.medley.topology.users;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.medley.solvers.personal.pairs.Neighbours;
import io.medley.solvers.personal.pairs.PairCounts;
import io.medley.topology.learning.PairFormats;
import io.medley.topology.store.PrefixedStore;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.streams.errors.InvalidStateStoreException;

/**
 * One shared copy's neighbours, for solver threads. Each partition of users stores them all, and
 * they are read from the store of the one that was the first to have the last update.
 */
final class NeighbourCache implements PairCounts {
  private static final int BYTES_OF_AN_ENTRY = 200;
  private static final int BYTES_OF_A_NEIGHBOUR = 16;

  /** A set looks up over a hundred of these, and a record's own two methods are slower. */
  record ItemKey(NeighbourCache copy, String item) {
    @Override
    public boolean equals(Object other) {
      return other instanceof ItemKey that && copy.equals(that.copy) && item.equals(that.item);
    }

    @Override
    public int hashCode() {
      return 31 * copy.hashCode() + item.hashCode();
    }
  }

  /** The neighbours, and the store that they were read from. */
  record Cached(Neighbours neighbours, PrefixedStore source) {}

  private final Cache<ItemKey, Cached> cache;

  /** The stores of the partitions that use the copy, the one to read from first. */
  private final List<PrefixedStore> stores = new ArrayList<>();

  /**
   * The stores of partitions that no longer use the copy, which are the last resort. A partition
   * that has gone over to another copy may still have a selection under way on this one.
   */
  private final List<PrefixedStore> formerStores = new ArrayList<>();

  NeighbourCache(Cache<ItemKey, Cached> cache) {
    this.cache = cache;
  }

  /** The cache that all copies of an instance share. */
  static Cache<ItemKey, Cached> ofSize(long bytes) {
    return Caffeine.newBuilder()
        .executor(Runnable::run)
        .maximumWeight(bytes)
        .<ItemKey, Cached>weigher(
            (key, value) -> BYTES_OF_AN_ENTRY + BYTES_OF_A_NEIGHBOUR * value.neighbours().size())
        .build();
  }

  @Override
  public Neighbours neighbours(String item) {
    return cache.get(new ItemKey(this, item), key -> read(key.item())).neighbours();
  }

  /** A partition begins to use the copy. */
  synchronized void add(PrefixedStore store) {
    stores.add(store);
  }

  /** A partition no longer does; returns whether none is left. */
  synchronized boolean remove(PrefixedStore store) {
    stores.remove(store);
    formerStores.removeIf(former -> former.equals(store) || !former.store().isOpen());
    formerStores.add(store);
    return stores.isEmpty();
  }

  /** This partition is the first to have stored new neighbours of these items. */
  void changedFirstIn(PrefixedStore store, Collection<String> items) {
    synchronized (this) {
      stores.remove(store);
      stores.add(0, store);
    }
    items.forEach(item -> cache.invalidate(new ItemKey(this, item)));
  }

  /** This partition has stored them too, so what was read from it until now may be old. */
  void changedIn(PrefixedStore store, String item) {
    // Unlike computeIfPresent, this waits for a read that is under way.
    cache
        .asMap()
        .compute(
            new ItemKey(this, item),
            (key, old) -> old == null || old.source().equals(store) ? null : old);
  }

  void clear() {
    cache.asMap().keySet().removeIf(key -> key.copy().equals(this));
  }

  private synchronized List<PrefixedStore> storesToRead() {
    return Stream.concat(stores.stream(), formerStores.stream()).toList();
  }

  private Cached read(String item) {
    for (PrefixedStore store : storesToRead()) {
      try {
        byte[] bytes = store.get(item);
        return new Cached(bytes == null ? Neighbours.NONE : PairFormats.neighbours(bytes), store);
      } catch (InvalidStateStoreException closed) {
        remove(store);
      }
    }
    throw new InvalidStateStoreException("the partitions of users have left this instance");
  }
}
