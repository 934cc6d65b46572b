package io.medley.topology.sources;

import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.intake.InputRecord;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A record of a source's topic as it arrived, with its timestamp. */
record SourceRecord(InputRecord origin, long sentAt) {
  /** A record without a timestamp counts as sent now. */
  static SourceRecord of(InputRecord origin, long timestamp, long now) {
    return new SourceRecord(origin, timestamp > 0 ? timestamp : now);
  }

  static SourceRecord fromBytes(byte[] bytes) {
    CheckedRecord carrier = CheckedRecord.fromBytes(bytes);
    return new SourceRecord(
        carrier.origin(), ByteBuffer.wrap(Objects.requireNonNull(carrier.stored())).getLong());
  }

  /** Uses the versioned format in which input records cross the other internal topics. */
  byte[] toBytes() {
    byte[] time = ByteBuffer.allocate(Long.BYTES).putLong(sentAt).array();
    return new CheckedRecord(CheckedRecord.Kind.ITEM, origin, time).toBytes();
  }

  /** With the same key and place. The headers go too, as they may name the old value's schema. */
  SourceRecord withValue(byte @Nullable [] value) {
    return new SourceRecord(
        new InputRecord(
            origin.topic(), origin.partition(), origin.offset(), origin.key(), value, List.of()),
        sentAt);
  }
}
