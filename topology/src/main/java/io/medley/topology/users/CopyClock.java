package io.medley.topology.users;

import io.medley.topology.publish.Position;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How much of what the shards have sent is in a copy of a catalogue. It never changes.
 *
 * @param generation the number of the update that ended the last copy, or 0
 * @param numbers the last update from each shard; none while no update has had a position
 */
record CopyClock(long generation, Map<Integer, Long> numbers) {
  static final CopyClock START = new CopyClock(0, Map.of());

  private static final byte FORMAT = 1;

  /** The clock of the empty copy that follows the end of one. */
  static CopyClock afterEnd(@Nullable Position end) {
    return end == null ? START : new CopyClock(end.number(), Map.of(end.sender(), end.number()));
  }

  boolean has(Position position) {
    return numbers.getOrDefault(position.sender(), 0L) >= position.number();
  }

  /** Whether a copy at this clock has all that one at the other has. */
  boolean covers(CopyClock other) {
    return generation == other.generation
        && isKnown()
        && other.numbers.entrySet().stream()
            .allMatch(last -> has(new Position(last.getKey(), last.getValue())));
  }

  boolean isKnown() {
    return !numbers.isEmpty();
  }

  CopyClock with(Position position) {
    Map<Integer, Long> next = new TreeMap<>(numbers);
    next.put(position.sender(), position.number());
    return new CopyClock(generation, next);
  }

  byte[] toBytes() {
    ByteBuffer out =
        ByteBuffer.allocate(1 + Long.BYTES + numbers.size() * (Integer.BYTES + Long.BYTES));
    out.put(FORMAT).putLong(generation);
    numbers.forEach((sender, number) -> out.putInt(sender).putLong(number));
    return out.array();
  }

  static CopyClock fromBytes(byte @Nullable [] bytes) {
    if (bytes == null) {
      return START;
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    StoredFormat.requireKnown("clock of a copy", in.get(), FORMAT);
    long generation = in.getLong();
    Map<Integer, Long> numbers = new TreeMap<>();
    while (in.hasRemaining()) {
      numbers.put(in.getInt(), in.getLong());
    }
    return new CopyClock(generation, numbers);
  }
}
