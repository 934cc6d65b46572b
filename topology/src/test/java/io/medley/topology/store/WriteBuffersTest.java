package io.medley.topology.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.topology.StoreMemory;
import io.medley.topology.TopologySettings;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

class WriteBuffersTest {
  /** No other test has a budget of this size. Its write buffers may take 9.5 MB. */
  private static final int BUDGET_MB = 19;

  private static final int WRITES = 1_000;

  private final TopologySettings settings =
      TopologySettings.from(Map.of(TopologySettings.STORE_MEMORY_MB, BUDGET_MB));
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  @TempDir Path folder;

  @AfterEach
  void close() throws Exception {
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }

  @Test
  void idleStoresGiveUpTheirBuffersSoThatABusyOneWritesNoTinyFiles() throws RocksDBException {
    for (int idle = 0; idle < 5; idle++) {
      write(open("idle" + idle), 1_680);
      WriteBuffers.of((long) BUDGET_MB << 20).makeRoom();
    }
    RocksDB busy = open("busy");

    write(busy, 300);

    assertThat(busy.getLongProperty("rocksdb.num-entries-active-mem-table")).isEqualTo(WRITES);
  }

  private RocksDB open(String name) throws RocksDBException {
    RocksDB.loadLibrary();
    Options options = new Options().setCreateIfMissing(true);
    opened.push(options);
    StoreMemory.share(settings, options);
    RocksDB db = RocksDB.open(options, folder.resolve(name).toString());
    opened.push(db);
    opened.push(StoreMemory.watch(settings, db));
    return db;
  }

  private static void write(RocksDB db, int bytesEach) throws RocksDBException {
    for (int key = 0; key < WRITES; key++) {
      db.put(ByteBuffer.allocate(Integer.BYTES).putInt(key).array(), new byte[bytesEach]);
    }
  }
}
