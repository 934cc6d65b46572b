package io.medley.topology.store;

import io.medley.solvers.Internal;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.streams.state.internals.RocksDBStore;
import org.rocksdb.CompactRangeOptions;
import org.rocksdb.CompactRangeOptions.BottommostLevelCompaction;
import org.rocksdb.DBOptionsInterface;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Rewrites one RocksDB database now and then, so that what was deleted also leaves the disk. Left
 * alone, RocksDB keeps it until enough other writes have come, which in a quiet store is never.
 * Close this before the database.
 */
@Internal
public final class DiskPurge implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DiskPurge.class);

  /** A key may take two purges: the manifest of the first names the files that it replaced. */
  private static final int PURGES_IN_A_DEADLINE = 5;

  /** Its time of change is that of the last purge, so that restarts do not put the next one off. */
  private static final String STAMP = "purged";

  /** One database at a time, since each needs room for a second copy of itself meanwhile. */
  private static final ScheduledThreadPoolExecutor THREAD =
      new ScheduledThreadPoolExecutor(
          1,
          task -> {
            Thread thread = new Thread(task, "medley-purge");
            thread.setDaemon(true);
            return thread;
          });

  static {
    THREAD.setRemoveOnCancelPolicy(true);
  }

  private final RocksDB db;
  private final Path stamp;
  private final CompactRangeOptions everything =
      new CompactRangeOptions()
          .setExclusiveManualCompaction(false)
          .setBottommostLevelCompaction(BottommostLevelCompaction.kForceOptimized);
  private final Future<?> schedule;
  private volatile boolean closed;

  /** Takes a database that was opened under options that have been {@link #prepare prepared}. */
  public DiskPurge(RocksDB db, Duration deadline) {
    this.db = db;
    stamp = Path.of(db.getName(), STAMP);
    long period = Math.max(1, deadline.toMillis() / PURGES_IN_A_DEADLINE);
    // Without a stamp, the time is 0 and the first purge is due at once.
    long wait =
        Math.min(period, stamp.toFile().lastModified() + period - System.currentTimeMillis());
    schedule = THREAD.scheduleWithFixedDelay(this::purge, wait, period, TimeUnit.MILLISECONDS);
  }

  /** Kafka Streams offers no other way to compact a store. */
  static RocksDB databaseOf(RocksDBStore store) {
    try {
      Field database = RocksDBStore.class.getDeclaredField("db");
      database.setAccessible(true);
      return (RocksDB) database.get(store);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Medley does not know this version of Kafka Streams", e);
    }
  }

  /** A manifest holds the first and last key of every file there ever was, so it is kept new. */
  public static void prepare(DBOptionsInterface<?> options) {
    options.setMaxManifestFileSize(1);
    options.setManifestPreallocationSize(0);
  }

  @Override
  public void close() {
    closed = true;
    schedule.cancel(false);
    everything.setCanceled(true);
    synchronized (this) {
      everything.close();
    }
  }

  private synchronized void purge() {
    if (closed) {
      return;
    }
    try {
      db.compactRange(null, null, null, everything);
      Files.write(stamp, new byte[0]);
    } catch (RocksDBException | IOException e) {
      if (!closed) {
        LOG.warn("Erased data may stay in {} until its next purge: {}", db.getName(), e.toString());
      }
    }
  }
}
