package io.medley.topology.view;

import io.medley.solvers.Internal;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;

/**
 * A place in what one shard has written to the views topic. A view that has read a mark holds all
 * that the shard wrote before it.
 *
 * @param sender the shard's partition
 * @param number grows with each mark, though not always by one
 */
@Internal
public record Mark(int sender, long number) {
  private static final byte FORMAT = 1;

  /** Its value on the views topic. */
  public byte[] toBytes() {
    return bytesOf(number);
  }

  static byte[] bytesOf(long number) {
    return ByteBuffer.allocate(1 + Long.BYTES).put(FORMAT).putLong(number).array();
  }

  static long numberIn(byte[] bytes) {
    StoredFormat.requireKnown("mark", bytes[0], FORMAT);
    return ByteBuffer.wrap(bytes).getLong(1);
  }

  /** Gives out one shard's marks. It stores only how far they may have gone. */
  public static final class Counter {
    private static final String KEY = "reserved";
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
        reserved = numberIn(stored);
        last = reserved;
      }
    }

    public Mark next() {
      if (last == reserved) {
        reserved += RESERVED_AT_ONCE;
        store.put(KEY, bytesOf(reserved));
      }
      return new Mark(sender, ++last);
    }
  }
}
