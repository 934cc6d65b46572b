package io.medley.topology.users;

import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The stored form of a bounded set of hashes, oldest first. Null is the empty set. */
final class RecentHashes {
  private static final byte FORMAT = 1;

  private RecentHashes() {}

  static LongStream in(byte @Nullable [] stored) {
    if (stored == null) {
      return LongStream.empty();
    }
    StoredFormat.requireKnown("set of hashes", stored[0], FORMAT);
    ByteBuffer in = ByteBuffer.wrap(stored);
    return LongStream.range(0, stored.length / Long.BYTES)
        .map(place -> in.getLong(1 + (int) place * Long.BYTES));
  }

  /** The set with these hashes too, and without its oldest if it would have more than the most. */
  static byte[] adding(byte @Nullable [] stored, LongStream hashes, int most) {
    long[] all = LongStream.concat(in(stored), hashes).distinct().toArray();
    int kept = Math.min(most, all.length);
    ByteBuffer out = ByteBuffer.allocate(1 + kept * Long.BYTES).put(FORMAT);
    out.asLongBuffer().put(all, all.length - kept, kept);
    return out.array();
  }
}
