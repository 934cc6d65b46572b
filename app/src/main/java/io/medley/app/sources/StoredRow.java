package io.medley.app.sources;

import io.medley.app.sources.RowKeys.KeyedRow;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The latest version of one row of a source.
 *
 * @param time when it was written, in milliseconds since 1970
 * @param record its record, for a dead letter: whole until the row has been read, and then with no
 *     value
 * @param reading the number of the reading that it was last read or refused under; 0 for none
 * @param sent what Medley now holds because of it, or null
 */
record StoredRow(
    Map<String, String> cells,
    @Nullable String idColumn,
    long time,
    Position position,
    byte[] record,
    int reading,
    SourceOutput.@Nullable Sent sent) {

  /** Where a record stands among those of all partitions. */
  record Position(long capturedMicros, int partition, long offset) {
    boolean precedes(Position other) {
      return capturedMicros == other.capturedMicros
          ? partition == other.partition && offset < other.offset
          : capturedMicros < other.capturedMicros;
    }
  }

  KeyedRow under(String key) {
    return new KeyedRow(key, idColumn, cells);
  }

  StoredRow with(int newReading, SourceOutput.@Nullable Sent newSent) {
    return new StoredRow(cells, idColumn, time, position, record, newReading, newSent);
  }

  StoredRow withoutValue() {
    byte[] shorter = SourceRecord.fromBytes(record).withValue(null).toBytes();
    return new StoredRow(cells, idColumn, time, position, shorter, reading, sent);
  }
}
