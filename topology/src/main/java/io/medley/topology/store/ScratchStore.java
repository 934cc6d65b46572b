package io.medley.topology.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.solvers.Internal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Predicate;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.CompressionType;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteOptions;

/**
 * A store on disk for one run of a command, so that it can hold more than its heap. It is for one
 * thread, and its folder is deleted when it closes.
 */
@Internal
public final class ScratchStore implements KeyValueStore<String, byte[]>, AutoCloseable {
  private static final String TEMPORARY = "medley-scratch-";

  /** A folder that is younger may be of a store that has not taken its lock yet. */
  private static final Duration OPENING = Duration.ofMinutes(1);

  private final Path folder;
  private final BloomFilter filter;
  private final Options options;
  private final WriteOptions unlogged;
  private final RocksDB db;

  /** Takes a folder that is empty, or not there yet. */
  public ScratchStore(Path folder) throws IOException {
    this.folder = folder;
    RocksDB.loadLibrary();
    // Most lookups are for keys that are not there.
    filter = new BloomFilter();
    options =
        new Options()
            .setTableFormatConfig(new BlockBasedTableConfig().setFilterPolicy(filter))
            .setCreateIfMissing(true)
            .setCompressionType(CompressionType.LZ4_COMPRESSION);
    unlogged = new WriteOptions().setDisableWAL(true);
    try {
      db = RocksDB.open(options.setAvoidFlushDuringShutdown(true), folder.toString());
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  /**
   * One in a new folder among the system's temporary files, which only this user can read. It first
   * deletes those that killed commands have left.
   */
  public static ScratchStore temporary() throws IOException {
    Path own = Files.createTempDirectory(TEMPORARY);
    ScratchStore store = new ScratchStore(own);
    try (DirectoryStream<Path> all = Files.newDirectoryStream(own.getParent(), TEMPORARY + "*")) {
      all.forEach(store::deleteIfAbandoned);
    }
    return store;
  }

  @Override
  public byte @Nullable [] get(String key) {
    try {
      return db.get(key.getBytes(UTF_8));
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  @Override
  public void put(String key, byte @Nullable [] value) {
    try {
      if (value == null) {
        db.delete(unlogged, key.getBytes(UTF_8));
      } else {
        db.put(unlogged, key.getBytes(UTF_8), value);
      }
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  @Override
  public byte @Nullable [] putIfAbsent(String key, byte[] value) {
    byte[] old = get(key);
    if (old == null) {
      put(key, value);
    }
    return old;
  }

  @Override
  public void putAll(List<KeyValue<String, byte[]>> entries) {
    entries.forEach(entry -> put(entry.key, entry.value));
  }

  @Override
  public byte @Nullable [] delete(String key) {
    byte[] old = get(key);
    put(key, null);
    return old;
  }

  @Override
  public KeyValueIterator<String, byte[]> range(String from, @Nullable String to) {
    return new Entries(
        from,
        key -> to == null || Arrays.compareUnsigned(key.getBytes(UTF_8), to.getBytes(UTF_8)) <= 0);
  }

  @Override
  public <S extends Serializer<P>, P> KeyValueIterator<String, byte[]> prefixScan(
      P prefix, S serializer) {
    String start = new String(serializer.serialize(name(), prefix), UTF_8);
    return new Entries(start, key -> key.startsWith(start));
  }

  @Override
  public KeyValueIterator<String, byte[]> all() {
    return range("", null);
  }

  @Override
  public long approximateNumEntries() {
    try {
      return db.getLongProperty("rocksdb.estimate-num-keys");
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  @Override
  public String name() {
    return "scratch";
  }

  @Override
  public void init(StateStoreContext context, StateStore root) {
    throw new UnsupportedOperationException("a scratch store belongs to no topology");
  }

  @Override
  public boolean persistent() {
    return false;
  }

  @Override
  public boolean isOpen() {
    return db.isOwningHandle();
  }

  @Override
  public void close() {
    db.close();
    unlogged.close();
    options.close();
    filter.close();
    try {
      Utils.delete(folder.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void deleteIfAbandoned(Path other) {
    try {
      if (Files.isDirectory(other, LinkOption.NOFOLLOW_LINKS)
          && Files.getOwner(other).equals(Files.getOwner(folder))
          && Files.getLastModifiedTime(other).toInstant().isBefore(Instant.now().minus(OPENING))) {
        // RocksDB refuses this while any process has the store open.
        RocksDB.destroyDB(other.toString(), options);
      }
    } catch (IOException | RocksDBException inUseOrGone) {
      // Its own command deletes it.
    }
  }

  private UncheckedIOException failure(RocksDBException e) {
    return new UncheckedIOException(new IOException(folder + ": " + e.getMessage(), e));
  }

  /** The entries from a key on, for as long as their keys are wanted. */
  private final class Entries implements KeyValueIterator<String, byte[]> {
    private final RocksIterator at = db.newIterator();
    private final Predicate<String> wanted;
    private @Nullable String key;

    Entries(String from, Predicate<String> wanted) {
      this.wanted = wanted;
      at.seek(from.getBytes(UTF_8));
      readKey();
    }

    @Override
    public boolean hasNext() {
      return key != null;
    }

    @Override
    public String peekNextKey() {
      if (key == null) {
        throw new NoSuchElementException();
      }
      return key;
    }

    @Override
    public KeyValue<String, byte[]> next() {
      KeyValue<String, byte[]> entry = KeyValue.pair(peekNextKey(), at.value());
      at.next();
      readKey();
      return entry;
    }

    @Override
    public void close() {
      at.close();
    }

    private void readKey() {
      try {
        at.status();
      } catch (RocksDBException e) {
        throw failure(e);
      }
      String found = at.isValid() ? new String(at.key(), UTF_8) : null;
      key = found != null && wanted.test(found) ? found : null;
    }
  }
}
