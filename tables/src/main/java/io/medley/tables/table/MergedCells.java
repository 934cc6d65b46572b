package io.medley.tables.table;

import io.medley.solvers.Internal;
import java.util.AbstractList;
import java.util.List;

/** The cells of several rows that describe one item. Each is the first that is not empty. */
@Internal
public final class MergedCells extends AbstractList<String> {
  final List<Row> rows;

  private MergedCells(List<Row> rows) {
    this.rows = List.copyOf(rows);
  }

  /** The rows as one, which has the first one's line. */
  public static Row merge(List<Row> rows) {
    return rows.size() == 1
        ? rows.get(0)
        : new Row(rows.get(0).line(), new MergedCells(rows), null);
  }

  @Override
  public String get(int column) {
    for (Row row : rows) {
      if (!row.cell(column).isEmpty()) {
        return row.cell(column);
      }
    }
    return "";
  }

  @Override
  public int size() {
    return rows.get(0).cells().size();
  }
}
