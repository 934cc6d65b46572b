package io.medley.topology.sources;

import io.medley.topology.sources.decode.PhysicalTable;
import io.medley.topology.sources.decode.RowChange;
import io.medley.topology.store.PrefixedStore;
import java.util.List;
import java.util.Map;

/**
 * Carries an item's cells over a change of its primary key. That comes as a delete and an insert,
 * in either order, and the insert leaves out large values just as an update does.
 */
final class KeyChanges {
  private final StoredRows rows;

  /** Deleted rows whose insert is still to come, by their new key. */
  private final PrefixedStore moving;

  KeyChanges(StoredRows rows, PrefixedStore moving) {
    this.rows = rows;
    this.moving = moving;
  }

  void beforeDelete(RowChange delete, String rowKey) {
    Map<String, String> newKey = delete.capture().otherKey();
    PhysicalTable table = delete.capture().table();
    if (!newKey.isEmpty() && rows.keysOf(newKey, table).isEmpty()) {
      StoredRow row = rows.require(rowKey);
      if (row.idColumn() != null) {
        moving.put(RowKeys.group(newKey) + table.inKey(), StoredJson.write(row));
      }
    }
  }

  /** The cells that an inserted row had under its old key; none if it is a new row. */
  Map<String, String> oldCells(RowChange insert) {
    Map<String, String> oldKey = insert.capture().otherKey();
    if (oldKey.isEmpty()) {
      return Map.of();
    }
    PhysicalTable table = insert.capture().table();
    String place = RowKeys.group(insert.key()) + table.inKey();
    StoredRow deleted = StoredJson.readIfAny(moving.get(place), StoredRow.class);
    if (deleted != null) {
      moving.put(place, null);
      return deleted.cells();
    }
    List<String> stillThere = rows.keysOf(oldKey, table);
    return stillThere.isEmpty() ? Map.of() : rows.require(stillThere.get(0)).cells();
  }
}
