package io.medley.topology.publish;

import io.medley.topology.intake.RoutedValue;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Utils;

/**
 * Keeps each of a task's keys on one partition of the selections topic. It goes on hashing over the
 * partitions that the topic had at the task's first set: if a key moved to a partition that was
 * added, its older sets would stay behind, out of reach of compaction and of its tombstone.
 */
final class SelectionPartitions implements RoutedValue.Partitioner {
  private static final byte FORMAT = 1;
  private static final String IN_USE = "partitions";

  private final PrefixedStore store;

  /** 0 before the first set. */
  private int inUse;

  SelectionPartitions(PrefixedStore store) {
    this.store = store;
    byte[] stored = store.get(IN_USE);
    if (stored != null) {
      StoredFormat.requireKnown("number of partitions", stored[0], FORMAT);
      inUse = ByteBuffer.wrap(stored).getInt(1);
    }
  }

  @Override
  public int partition(byte[] key, int partitions) {
    // A topic with fewer partitions has been made anew.
    if (inUse == 0 || inUse > partitions) {
      inUse = partitions;
      store.put(IN_USE, ByteBuffer.allocate(1 + Integer.BYTES).put(FORMAT).putInt(inUse).array());
    }
    return Utils.toPositive(Utils.murmur2(key)) % inUse;
  }
}
