package io.medley.topology.shard;

import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.topology.feeds.OwnedCatalog;
import io.medley.topology.items.HeldItems;
import io.medley.topology.items.ShardStores;
import io.medley.topology.shown.OutcomeLedger;
import io.medley.topology.store.StoredItem;
import io.medley.topology.store.StoredSettings;
import io.medley.topology.view.CatalogRequests;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * What other threads may see of a running shard. Its stores are safe to read at any time, as they
 * are for interactive queries. Its memory is not, so the stream thread changes that under a lock.
 */
@Internal
public final class ShardView {
  private static final long LOCK_WAIT_SECONDS = 2;

  /**
   * More ids than these are worth the wait for the lock, as memory is far quicker than the store.
   */
  private static final int MOST_LOOKED_UP_IN_THE_STORE = 20;

  final int partition;
  public final ReadOnlyKeyValueStore<String, byte[]> items;
  public final ReadOnlyKeyValueStore<String, byte[]> feeds;
  public final StoredSettings settings;

  // Fair, or a stream thread that is working through a backlog would never let a reader in.
  private final ReentrantLock lock = new ReentrantLock(true);
  private final HostedCatalogs catalogs;
  private final ShardStores stores;
  private volatile boolean closed;

  ShardView(ProcessingContext context, ShardStores stores, HostedCatalogs catalogs) {
    this.partition = context.taskId().partition();
    this.items = context.getStateStore(ShardStores.ITEMS);
    this.feeds = context.getStateStore(ShardStores.FEEDS);

    this.settings = stores.settings();
    this.catalogs = catalogs;
    this.stores = stores;
  }

  /** For the stream thread, around everything that changes a catalogue in memory. */
  long change(ToLongFunction<HostedCatalogs> change) {
    lock.lock();
    try {
      return change.applyAsLong(catalogs);
    } finally {
      lock.unlock();
    }
  }

  void close() {
    lock.lock();
    try {
      closed = true;
      catalogs.stop();
    } finally {
      lock.unlock();
    }
  }

  /** Null if there is no such catalogue. It takes no lock, so the stream thread never waits. */
  public @Nullable OwnedCatalog find(String name) {
    OwnedCatalog catalog = catalogs.owned.get(name);
    if (closed) {
      throw new InvalidStateStoreException("shard " + partition + " is moving");
    }
    return catalog;
  }

  /** Null unless the catalogue exists and is whole. It takes no lock either. */
  public CatalogRequests.@Nullable Source source(String name) {
    return find(name) instanceof LiveCatalog whole && whole.exists()
        ? new WholeSource(name, this, whole)
        : null;
  }

  /** The item as this shard has stored it, or null. */
  public @Nullable Item item(Key key) {
    byte[] stored = items.get(key.toString());
    return stored == null ? null : StoredItem.read(stored);
  }

  /** Those of the ids that this shard has no item for. */
  public List<String> missing(String catalog, List<String> ids) {
    if (ids.size() <= MOST_LOOKED_UP_IN_THE_STORE) {
      return ids.stream().filter(id -> items.get(new Key(catalog, id).toString()) == null).toList();
    }
    return underLock(
        () -> {
          HeldItems held = catalogs.heldOf(catalog);
          return held == null ? ids : ids.stream().filter(id -> !held.contains(id)).toList();
        });
  }

  /** The outcomes of a catalogue's feeds, to be read. */
  public OutcomeLedger outcomes(String catalog) {
    return stores.outcomes(catalog);
  }

  /** The definition that is in force, or null. */
  public @Nullable Feed feed(Key key) {
    byte[] stored = feeds.get(key.toString());
    return stored == null ? null : ShardStores.feedIn(stored);
  }

  /** For other threads. The stream thread waits meanwhile, so the reader must be quick. */
  public <T> T read(Function<Map<String, OwnedCatalog>, T> reader) {
    return underLock(() -> reader.apply(catalogs.owned));
  }

  /** For other threads: throws what the catalogue would refuse these settings with. */
  public void requireUsable(String name, CatalogSettings next) {
    underLock(() -> catalogs.usable(name, next));
  }

  private <T> T underLock(Supplier<T> reader) {
    try {
      if (!lock.tryLock(LOCK_WAIT_SECONDS, TimeUnit.SECONDS)) {
        throw new InvalidStateStoreException("shard " + partition + " is busy");
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
    try {
      if (closed) {
        throw new InvalidStateStoreException("shard " + partition + " is moving");
      }
      return reader.get();
    } finally {
      lock.unlock();
    }
  }
}
