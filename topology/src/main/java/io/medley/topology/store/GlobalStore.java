package io.medley.topology.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BooleanSupplier;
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
  private final Duration erasureDeadline;
  private final BooleanSupplier caughtUp;

  /** Old neighbours and models still show what an erased user did. */
  private @Nullable DiskPurge purge;

  /** The store has read all that was written before this time, in milliseconds since 1970. */
  private long wholeUntil;

  /** While the store is closed, this file says until when it is whole. */
  private @Nullable Path closedAt;

  private GlobalStore(
      String name, Duration longestStop, Duration erasureDeadline, BooleanSupplier caughtUp) {
    super(name, METRICS_SCOPE);
    this.longestStop = longestStop;
    this.erasureDeadline = erasureDeadline;
    this.caughtUp = caughtUp;
  }

  record Supplier(
      String name, Duration longestStop, Duration erasureDeadline, BooleanSupplier caughtUp)
      implements KeyValueBytesStoreSupplier {
    @Override
    public KeyValueStore<Bytes, byte[]> get() {
      return new GlobalStore(name, longestStop, erasureDeadline, caughtUp);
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
      wholeUntil = timeIn(stamp);
      long now = System.currentTimeMillis();
      if (now - wholeUntil >= longestStop.toMillis()) {
        Utils.delete(folder.toFile());
        wholeUntil = now;
      }
      Files.deleteIfExists(stamp);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    super.init(context, root);
    closedAt = stamp;
    purge = new DiskPurge(DiskPurge.databaseOf(this), erasureDeadline);
  }

  @Override
  public synchronized void close() {
    if (purge != null) {
      purge.close();
      purge = null;
    }
    super.close();
    try {
      if (closedAt != null) {
        long until = caughtUp.getAsBoolean() ? System.currentTimeMillis() : wholeUntil;
        Files.writeString(closedAt, Long.toString(until));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      closedAt = null;
    }
  }

  private static long timeIn(Path stamp) throws IOException {
    String millis = Files.exists(stamp) ? Files.readString(stamp) : "";
    return millis.matches("\\d{1,18}") ? Long.parseLong(millis) : 0;
  }
}
