package io.medley.topology.store;

import io.medley.solvers.Internal;
import java.nio.ByteBuffer;

/**
 * Where a write to an item stood in the input. Patches, and writes to a split catalogue, take
 * different ways to an item's shard, and the stamps put them back in order.
 *
 * @param time when it was read from the input, in milliseconds since 1970
 */
@Internal
public record Stamp(int partition, long offset, long time) {
  static final int BYTES = Integer.BYTES + 2 * Long.BYTES;

  /** A lower offset that was read this much later is from a topic that has been made anew. */
  private static final long MOST_CLOCK_SKEW_MILLIS = 3_600_000;

  /** Whether this write is known to have been sent before the other. */
  public boolean precedes(Stamp other) {
    return partition == other.partition
        && offset < other.offset
        && time < other.time + MOST_CLOCK_SKEW_MILLIS;
  }

  ByteBuffer writeTo(ByteBuffer out) {
    return out.putInt(partition).putLong(offset).putLong(time);
  }

  static Stamp readFrom(ByteBuffer in) {
    return new Stamp(in.getInt(), in.getLong(), in.getLong());
  }
}
