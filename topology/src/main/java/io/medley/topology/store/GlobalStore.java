package io.medley.topology.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.internals.RocksDBStore;
import org.jspecify.annotations.Nullable;

/**
 * Kafka Streams' RocksDB store, for a topic that every instance follows. It starts empty unless it
 * was closed in good order a short while ago. After a kill, Streams would refuse to start once; and
 * after a long stop, Kafka may have dropped tombstones that the store has not read.
 */
final class GlobalStore extends RocksDBStore {
  private static final String METRICS_SCOPE = "rocksdb";

  private final Duration longestStop;

  /** While the store is closed, this file says when that was, in milliseconds since 1970. */
  private @Nullable Path closedAt;

  private GlobalStore(String name, Duration longestStop) {
    super(name, METRICS_SCOPE);
    this.longestStop = longestStop;
  }

  record Supplier(String name, Duration longestStop) implements KeyValueBytesStoreSupplier {
    @Override
    public KeyValueStore<Bytes, byte[]> get() {
      return new GlobalStore(name, longestStop);
    }

    @Override
    public String metricsScope() {
      return METRICS_SCOPE;
    }
  }

  @Override
  public void init(StateStoreContext context, StateStore root) {
    Path folder = context.stateDir().toPath().resolve("rocksdb").resolve(name());
    Path stamp = folder.resolve("closed-at");
    try {
      if (!isRecent(stamp)) {
        Utils.delete(folder.toFile());
      }
      Files.deleteIfExists(stamp);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    super.init(context, root);
    closedAt = stamp;
  }

  @Override
  public synchronized void close() {
    super.close();
    try {
      if (closedAt != null) {
        Files.writeString(closedAt, Long.toString(System.currentTimeMillis()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      closedAt = null;
    }
  }

  private boolean isRecent(Path stamp) throws IOException {
    String millis = Files.exists(stamp) ? Files.readString(stamp) : "";
    return millis.matches("\\d{1,18}")
        && System.currentTimeMillis() - Long.parseLong(millis) < longestStop.toMillis();
  }
}
