package io.medley.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.medley.topology.StoreMemory;
import io.medley.topology.TopologySettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteOptions;

class FullDiskTest {
  @Test
  void aWriteThatWaitsForAFlushFailsWhenTheFlushFindsNoRoom(@TempDir Path folder) throws Exception {
    assumeTrue(SmallDisk.isAvailable(), "this system has no user namespaces");
    RocksDB.loadLibrary();
    try (SmallDisk disk = new SmallDisk(folder);
        Options options = new Options().setCreateIfMissing(true)) {
      StoreMemory.share(
          TopologySettings.from(Map.of(TopologySettings.STORE_MEMORY_MB, "17")), options);
      RocksDB db = RocksDB.open(options, disk.fromOutside().resolve("store").toString());
      db.pauseBackgroundWork();
      CompletableFuture<Throwable> failure =
          CompletableFuture.supplyAsync(() -> catchThrowable(() -> overflowTheBuffers(db)));
      await().until(() -> db.getLongProperty("rocksdb.is-write-stopped") == 1);
      disk.fill();

      db.continueBackgroundWork();

      assertThat(failure)
          .succeedsWithin(Duration.ofMinutes(1))
          .satisfies(thrown -> assertThat(thrown).hasMessageContaining("No space left on device"));
      // Only now, since closing a store under a write that hangs could crash the JVM.
      db.close();
    }
  }

  /** Writes as Kafka Streams does, without a log. */
  private static void overflowTheBuffers(RocksDB db) throws RocksDBException {
    try (WriteOptions unlogged = new WriteOptions().setDisableWAL(true)) {
      for (byte key = 0; key < 100; key++) {
        db.put(unlogged, new byte[] {key}, new byte[100_000]);
      }
    }
  }
}
