package io.medley.topology.store;

import io.medley.solvers.Internal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.FlushOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the write buffers of the databases that share a budget well below their limit. At the
 * limit, RocksDB flushes whichever database is being written, however little that holds, so idle
 * ones would keep the memory and the busy one would write a tiny file for every few records.
 */
@Internal
public final class WriteBuffers {
  /** The property of Kafka Streams that holds the stores' whole budget. */
  public static final String BUDGET_BYTES = "medley.store.memory.bytes";

  /** A buffer takes memory in blocks. Under RocksDB's 1 MB, nearly empty ones fill the limit. */
  public static final long BLOCK_BYTES = 32 << 10;

  private static final Logger LOG = LoggerFactory.getLogger(WriteBuffers.class);
  private static final double FLUSH_ABOVE = 0.65;
  private static final long MILLIS_BETWEEN_ROUNDS = 100;
  private static final Map<Long, WriteBuffers> BY_BUDGET = new ConcurrentHashMap<>();

  private static final ScheduledExecutorService THREAD =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "medley-flush");
            thread.setDaemon(true);
            return thread;
          });

  /** One database's buffers. Close it before the database. */
  public final class Member implements AutoCloseable {
    private final RocksDB db;
    private final List<ColumnFamilyHandle> families;
    private long bytes;

    /** For how many rounds it has held what it holds. */
    private long age;

    private Member(RocksDB db, List<ColumnFamilyHandle> families) {
      this.db = db;
      this.families = families;
    }

    private void measure() throws RocksDBException {
      long before = bytes;
      bytes = db.getAggregatedLongProperty("rocksdb.cur-size-active-mem-table");
      age = bytes < before ? 1 : age + 1;
    }

    private void flush() throws RocksDBException {
      try (FlushOptions atOnce =
          new FlushOptions().setWaitForFlush(false).setAllowWriteStall(true)) {
        db.flush(atOnce, families);
      }
    }

    @Override
    public void close() {
      remove(this);
    }
  }

  private final long limitBytes;
  private final List<Member> members = new ArrayList<>();
  private @Nullable Future<?> rounds;

  private WriteBuffers(long budgetBytes) {
    limitBytes = budgetBytes / 2;
  }

  /** Those of the databases that share a budget of this size. */
  public static WriteBuffers of(long budgetBytes) {
    return BY_BUDGET.computeIfAbsent(budgetBytes, WriteBuffers::new);
  }

  /** The part of the budget that write buffers may take. */
  public long limitBytes() {
    return limitBytes;
  }

  /** Looks after a database, with all of its column families. */
  public synchronized Member add(RocksDB db, List<ColumnFamilyHandle> families) {
    if (rounds == null) {
      rounds =
          THREAD.scheduleWithFixedDelay(
              this::makeRoom, MILLIS_BETWEEN_ROUNDS, MILLIS_BETWEEN_ROUNDS, TimeUnit.MILLISECONDS);
    }
    Member member = new Member(db, families);
    members.add(member);
    return member;
  }

  /** Flushes those that have held the most for the longest, until there is room. */
  synchronized void makeRoom() {
    try {
      for (Member member : members) {
        member.measure();
      }
      long held = members.stream().mapToLong(member -> member.bytes).sum();
      members.sort(Comparator.comparingDouble(member -> -(double) member.bytes * member.age));
      for (int next = 0; held > FLUSH_ABOVE * limitBytes; next++) {
        held -= members.get(next).bytes;
        members.get(next).flush();
      }
    } catch (RocksDBException e) {
      LOG.debug("A store was not flushed; its next write reports why", e);
    }
  }

  private synchronized void remove(Member member) {
    members.remove(member);
    if (members.isEmpty() && rounds != null) {
      rounds.cancel(false);
      rounds = null;
    }
  }
}
