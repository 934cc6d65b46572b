package io.medley.topology.catalog;

import io.medley.solvers.Internal;
import io.medley.topology.store.StoredSettings;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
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

  final int partition;
  public final ReadOnlyKeyValueStore<String, byte[]> items;
  public final ReadOnlyKeyValueStore<String, byte[]> feeds;
  public final StoredSettings settings;
  final ShardStores stores;

  // Fair, or a stream thread that is working through a backlog would never let a reader in.
  private final ReentrantLock lock = new ReentrantLock(true);
  private final Map<String, LiveCatalog> catalogs;
  private volatile boolean closed;

  ShardView(ProcessingContext context, ShardStores stores, Map<String, LiveCatalog> catalogs) {
    this.partition = context.taskId().partition();
    this.items = context.getStateStore(ShardStores.ITEMS);
    this.feeds = context.getStateStore(ShardStores.FEEDS);
    this.stores = stores;
    this.settings = stores.settings();
    this.catalogs = catalogs;
  }

  /** For the stream thread, around everything that changes a catalogue in memory. */
  void change(Runnable change) {
    lock.lock();
    try {
      change.run();
    } finally {
      lock.unlock();
    }
  }

  public void close() {
    change(() -> closed = true);
  }

  /** Null if there is no such catalogue. It takes no lock, so the stream thread never waits. */
  public @Nullable CatalogRequests requests(String name) {
    LiveCatalog catalog = catalogs.get(name);
    if (closed) {
      throw new InvalidStateStoreException("shard " + partition + " is moving");
    }
    return catalog == null || !catalog.exists() ? null : new CatalogRequests(this, catalog);
  }

  /** For other threads. The stream thread waits meanwhile, so the reader must be quick. */
  public <T> T read(Function<Map<String, LiveCatalog>, T> reader) {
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
      return reader.apply(catalogs);
    } finally {
      lock.unlock();
    }
  }
}
