package io.medley.server.published;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.topology.StoreMemory;
import io.medley.topology.TopologySettings;
import io.medley.topology.store.DiskPurge;
import io.medley.topology.store.WriteBuffers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiPredicate;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.jspecify.annotations.Nullable;
import org.rocksdb.CompressionType;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/** A sorted map from text to bytes in RocksDB, in the stores' memory. It is safe on any thread. */
final class DiskMap implements AutoCloseable {
  private interface Access<T> {
    @Nullable T run() throws RocksDBException;
  }

  // Using a closed RocksDB crashes the process, and requests can outlast the service.
  private final ReadWriteLock closing = new ReentrantReadWriteLock();
  private final Options options;
  private final RocksDB db;
  private final DiskPurge purge;
  private final WriteBuffers.Member buffers;
  private boolean closed;

  DiskMap(Path folder, TopologySettings settings) throws IOException {
    RocksDB.loadLibrary();
    Files.createDirectories(folder);
    options =
        new Options()
            .setCreateIfMissing(true)
            .setCompressionType(CompressionType.LZ4_COMPRESSION)
            .setInfoLogLevel(InfoLogLevel.ERROR_LEVEL)
            .setKeepLogFileNum(2);
    StoreMemory.share(settings, options);
    DiskPurge.prepare(options);
    try {
      db = RocksDB.open(options, folder.toString());
    } catch (RocksDBException e) {
      options.close();
      throw new IOException("cannot open " + folder + ": " + e.getMessage(), e);
    }
    purge = new DiskPurge(db, settings.retention().deadline());
    buffers = StoreMemory.watch(settings, db);
  }

  byte @Nullable [] get(String key) {
    return whileOpen(() -> db.get(key.getBytes(UTF_8)));
  }

  /** Writes all or nothing. A null deletes. */
  void write(Map<String, byte @Nullable []> changes) {
    whileOpen(
        () -> {
          try (WriteBatch batch = new WriteBatch();
              WriteOptions how = new WriteOptions()) {
            for (Map.Entry<String, byte @Nullable []> change : changes.entrySet()) {
              byte[] key = change.getKey().getBytes(UTF_8);
              if (change.getValue() == null) {
                batch.delete(key);
              } else {
                batch.put(key, change.getValue());
              }
            }
            db.write(how, batch);
          }
          return null;
        });
  }

  /**
   * Visits the keys that start with the prefix and follow {@code prefix + after}, until the visitor
   * returns false. It is given each key without the prefix.
   */
  void scan(String prefix, String after, BiPredicate<String, byte[]> visitor) {
    whileOpen(
        () -> {
          try (RocksIterator at = db.newIterator()) {
            for (at.seek((prefix + after + '\0').getBytes(UTF_8)); at.isValid(); at.next()) {
              String key = new String(at.key(), UTF_8);
              if (!key.startsWith(prefix)
                  || !visitor.test(key.substring(prefix.length()), at.value())) {
                break;
              }
            }
            at.status();
          }
          return null;
        });
  }

  @Override
  public void close() {
    closing.writeLock().lock();
    try {
      closed = true;
      purge.close();
      buffers.close();
      db.close();
      options.close();
    } finally {
      closing.writeLock().unlock();
    }
  }

  private <T> @Nullable T whileOpen(Access<T> access) {
    closing.readLock().lock();
    try {
      if (closed) {
        throw new InvalidStateStoreException("the service is stopping");
      }
      return access.run();
    } catch (RocksDBException e) {
      throw new UncheckedIOException(new IOException("the copy of the selections failed", e));
    } finally {
      closing.readLock().unlock();
    }
  }
}
