package io.medley.topology.store;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.errors.TaskCorruptedException;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.internals.StreamThread;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.internals.RocksDBStore;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.DBOptions;

/**
 * Kafka Streams' RocksDB store, which is rebuilt from its changelog if it may have missed a
 * deletion, and {@linkplain DiskPurge purged} of what it has deleted.
 *
 * <p>A store catches up by reading its changelog from where it stopped. If Kafka has dropped a
 * tombstone meanwhile, the deleted entry stays for good (KAFKA-19943). Streams' own remedy, {@code
 * state.cleanup.dir.max.age.ms}, goes by a folder's modification time, and only at the start. That
 * passes a folder copied from a backup and a standby that was behind when it closed, and wipes one
 * that has missed nothing. This store asks the changelog, each time that a task opens it.
 */
final class CheckedStore extends RocksDBStore {
  private static final String METRICS_SCOPE = "rocksdb";

  private final Duration erasureDeadline;
  private @Nullable DiskPurge purge;
  private List<ColumnFamilyHandle> families = List.of();
  private WriteBuffers.@Nullable Member buffers;

  private CheckedStore(String name, Duration erasureDeadline) {
    super(name, METRICS_SCOPE);
    this.erasureDeadline = erasureDeadline;
  }

  /** Supplies the store of this name, in the place and the format of Streams' own. */
  record Supplier(String name, Duration erasureDeadline) implements KeyValueBytesStoreSupplier {
    @Override
    public KeyValueStore<Bytes, byte[]> get() {
      return new CheckedStore(name, erasureDeadline);
    }

    @Override
    public String metricsScope() {
      return METRICS_SCOPE;
    }
  }

  @Override
  public void init(StateStoreContext context, StateStore root) {
    super.init(context, root);
    if (buffers == null) {
      long budget =
          Long.parseLong(String.valueOf(context.appConfigs().get(WriteBuffers.BUDGET_BYTES)));
      buffers = WriteBuffers.of(budget).add(DiskPurge.databaseOf(this), families);
    }
    // KafkaStreams.start also opens every store, only to read its offset.
    if (!(Thread.currentThread() instanceof StreamThread)) {
      return;
    }
    String topic = context.applicationId() + "-" + name() + "-changelog";
    TopicPartition changelog = new TopicPartition(topic, context.taskId().partition());
    Long applied = committedOffset(changelog);
    // The offset is negative until a store has held a record.
    if (applied != null
        && applied >= 0
        && !Changelogs.canResume(context.appConfigs(), changelog, applied)) {
      // Streams wipes the task's folder, and restores its stores from the start.
      throw new TaskCorruptedException(Set.of(context.taskId()));
    }
    purge = new DiskPurge(DiskPurge.databaseOf(this), erasureDeadline);
  }

  @Override
  protected List<ColumnFamilyHandle> openRocksDB(
      DBOptions options, ColumnFamilyDescriptor data, ColumnFamilyDescriptor... others) {
    DiskPurge.prepare(options);
    families = super.openRocksDB(options, data, others);
    return families;
  }

  @Override
  protected ColumnFamilyOptions offsetsCFOptions() {
    return super.offsetsCFOptions().setArenaBlockSize(WriteBuffers.BLOCK_BYTES);
  }

  @Override
  public synchronized void close() {
    if (purge != null) {
      purge.close();
      purge = null;
    }
    if (buffers != null) {
      buffers.close();
      buffers = null;
    }
    super.close();
  }
}
