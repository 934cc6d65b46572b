package io.medley.topology.sources;

import io.medley.topology.intake.InputRecord;
import io.medley.topology.sources.RowKeys.KeyedRow;
import io.medley.topology.sources.decode.PhysicalTable;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StorePages;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The rows of one source in the store, under their {@link RowKeys}. */
final class StoredRows {
  private final PrefixedStore rows;
  private final Function<InputRecord, PhysicalTable> tableInKey;

  StoredRows(PrefixedStore rows, Function<InputRecord, PhysicalTable> tableInKey) {
    this.rows = rows;
    this.tableInKey = tableInKey;
  }

  @Nullable StoredRow get(String key) {
    return StoredJson.readIfAny(rows.get(key), StoredRow.class);
  }

  StoredRow require(String key) {
    return Objects.requireNonNull(get(key), key);
  }

  /** Null deletes. */
  void put(String key, @Nullable StoredRow row) {
    rows.put(key, row == null ? null : StoredJson.write(row));
  }

  /** The keys that start with this text. */
  List<String> keysFrom(String start) {
    PrefixedStore part = new PrefixedStore(rows.store(), rows.prefix() + start);
    return part.keys().stream().map(rest -> start + rest).toList();
  }

  Map<String, StoredRow> page(String after, int most) {
    return StorePages.read(
        rows.store(),
        rows.prefix(),
        after,
        most,
        RowSample.FIRST_BYTES,
        bytes -> StoredJson.read(bytes, StoredRow.class));
  }

  /** A row of format 1 names its table only in its record's key. */
  PhysicalTable tableOf(StoredRow row) {
    PhysicalTable table = row.table();
    return table == null ? tableInKey.apply(SourceRecord.fromBytes(row.record()).origin()) : table;
  }

  /** The keys of the rows that a record with this key deletes. */
  List<String> keysOf(Map<String, String> recordKey, PhysicalTable table) {
    return keysFrom(RowKeys.group(recordKey)).stream().filter(key -> isOf(table, key)).toList();
  }

  /** Whether the stored row and a record with the same primary key are of one table. */
  private boolean isOf(PhysicalTable table, String key) {
    StoredRow row = table.inKey().isEmpty() ? null : get(key);
    String own = row == null ? "" : tableOf(row).inKey();
    return own.isEmpty() || own.equals(table.inKey());
  }

  /**
   * Sets a row apart if another table's row had its primary key first: its key and its id get its
   * table's name. Ids that are unique over all the tables so stay as feedback knows them.
   */
  KeyedRow apartFromOtherTables(KeyedRow row, PhysicalTable table) {
    if (table.inKey().isEmpty()) {
      return row;
    }
    String apart = row.key() + "@" + RowKeys.digest(table.inKey());
    if (rows.get(apart) == null && isOf(table, row.key())) {
      return row;
    }
    Map<String, String> cells = new LinkedHashMap<>(row.cells());
    if (row.idColumn() != null) {
      cells.computeIfPresent(row.idColumn(), (column, id) -> id + ":" + table.inKey());
    }
    return new KeyedRow(apart, row.idColumn(), cells);
  }
}
