package io.medley.topology.sources;

import io.medley.schemas.Feedback;
import io.medley.solvers.personal.Reaction;
import io.medley.topology.sources.RowKeys.KeyedRow;
import io.medley.topology.sources.decode.PhysicalTable;
import io.medley.topology.sources.decode.RowChange;
import io.medley.topology.sources.decode.UnchangedValues;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The latest version of one row of a source.
 *
 * @param perhapsNull see {@link UnchangedValues.Filled}
 * @param table which table it is from; null in format 1
 * @param schemaless see {@link RowChange}
 * @param snapshot whether it came with a snapshot, whose time says nothing of its age
 * @param time when it was written, in milliseconds since 1970
 * @param record its record, for a dead letter: whole until the row has been read, and then with no
 *     value
 * @param reading the number of the reading that it was last read or refused under; 0 for none
 * @param sent what Medley now holds because of it, or null
 */
record StoredRow(
    Map<String, String> cells,
    @Nullable String idColumn,
    List<String> perhapsNull,
    @Nullable PhysicalTable table,
    boolean schemaless,
    boolean snapshot,
    long time,
    Position position,
    byte[] record,
    int reading,
    SourceOutput.@Nullable Sent sent) {

  StoredRow {
    perhapsNull = Objects.requireNonNullElse(perhapsNull, List.of());
  }

  /** Where a record stands among those of all partitions. */
  record Position(long capturedMicros, int partition, long offset) {
    boolean precedes(Position other) {
      return capturedMicros == other.capturedMicros
          ? partition == other.partition && offset < other.offset
          : capturedMicros < other.capturedMicros;
    }
  }

  /** Its time, to be compared with its user's erasure. It takes what the row says, if known. */
  long asOf(@Nullable Feedback read) {
    Long stated = read == null ? null : read.getTimestamp();
    if (stated != null) {
      return Math.min(stated, time);
    }
    return snapshot ? Reaction.UNKNOWN_TIME : time;
  }

  KeyedRow under(String key) {
    return new KeyedRow(key, idColumn, cells);
  }

  StoredRow with(int newReading, SourceOutput.@Nullable Sent newSent) {
    return new StoredRow(
        cells,
        idColumn,
        perhapsNull,
        table,
        schemaless,
        snapshot,
        time,
        position,
        record,
        newReading,
        newSent);
  }

  StoredRow withoutValue() {
    byte[] shorter = SourceRecord.fromBytes(record).withValue(null).toBytes();
    return new StoredRow(
        cells,
        idColumn,
        perhapsNull,
        table,
        schemaless,
        snapshot,
        time,
        position,
        shorter,
        reading,
        sent);
  }
}
