package io.medley.topology.publish;

import io.medley.solvers.Internal;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;

/**
 * The place of an update in what one shard sends to all partitions of users. By it, the partitions
 * of one instance know which of them is the first to bring an update to the copy that they share.
 *
 * @param sender the shard's partition
 * @param number grows with each update, though not always by one
 */
@Internal
public record Position(int sender, long number) {
  /** Gives out one shard's positions. It stores only how far they may have gone. */
  public static final class Counter {
    private static final String KEY = "reserved";
    private static final byte FORMAT = 1;
    private static final long RESERVED_AT_ONCE = 1 << 20;

    private final int sender;
    private final PrefixedStore store;
    private long last;
    private long reserved;

    public Counter(int sender, PrefixedStore store) {
      this.sender = sender;
      this.store = store;
      byte[] stored = store.get(KEY);
      if (stored != null) {
        StoredFormat.requireKnown("position", stored[0], FORMAT);
        reserved = ByteBuffer.wrap(stored).getLong(1);
        last = reserved;
      }
    }

    public Position next() {
      if (last == reserved) {
        reserved += RESERVED_AT_ONCE;
        store.put(KEY, ByteBuffer.allocate(1 + Long.BYTES).put(FORMAT).putLong(reserved).array());
      }
      return new Position(sender, ++last);
    }
  }
}
