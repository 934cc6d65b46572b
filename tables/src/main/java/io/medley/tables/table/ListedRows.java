package io.medley.tables.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One reading of rows that are in memory. */
final class ListedRows implements Table.Rows {
  private final List<Row> rows;
  private int position;

  ListedRows(List<Row> rows) {
    this.rows = rows;
  }

  @Override
  public @Nullable Row next() {
    return position < rows.size() ? rows.get(position++) : null;
  }

  @Override
  public double share() {
    return position / (double) Math.max(1, rows.size());
  }

  @Override
  public void close() {}
}
