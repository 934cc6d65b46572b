package io.medley.tables.excel;

import io.medley.tables.columns.HeaderClues;
import io.medley.tables.input.ReadLimits;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a sheet below its header, each with a cell for every column. */
final class SheetTable implements Table.Rows {
  private static final int ROWS_SEARCHED = 50;

  /** Starts readings of a sheet. */
  interface Opener {
    SheetRows open(Consumer<String> warn) throws IOException;
  }

  private final SheetRows rows;
  private final long rowsAbove;
  private final int firstColumn;
  private final int endColumn;

  private SheetTable(SheetRows rows, long rowsAbove, int firstColumn, int endColumn) {
    this.rows = rows;
    this.rowsAbove = rowsAbove;
    this.firstColumn = firstColumn;
    this.endColumn = endColumn;
  }

  /** Finds the header, below any title and beside any margin; null for an empty sheet. */
  static @Nullable Table open(String name, String form, Opener sheet, HeaderClues clues)
      throws IOException {
    List<Row> start = new ArrayList<>();
    try (SheetRows rows = sheet.open(warning -> {})) {
      long length = 0;
      for (Row row = rows.next(); row != null; row = rows.next()) {
        start.add(row);
        length += row.cells().stream().mapToLong(cell -> cell.length() + 8).sum();
        if (start.size() == ROWS_SEARCHED || length > ReadLimits.ROW_BYTES) {
          break;
        }
      }
    }
    if (start.isEmpty()) {
      return null;
    }
    List<Row> body = start.subList(topRow(start, clues), start.size());
    Row top = body.get(0);
    int first = body.stream().mapToInt(SheetTable::firstFilled).min().orElse(0);
    int widest = body.stream().mapToInt(Row::width).max().orElse(0);
    List<Row> aligned = body.stream().map(row -> cut(row, first, widest)).toList();
    boolean named = clues.isHeader(aligned.get(0), aligned.subList(1, aligned.size()));
    int end = named ? top.width() : widest;
    List<String> columns =
        named
            ? top.cells().subList(first, end)
            : IntStream.rangeClosed(1, end - first).mapToObj(String::valueOf).toList();
    long rowsAbove = named ? top.line() : top.line() - 1;
    String where = named ? ", header on row " : ", no header, from row ";
    return new Table(
            name,
            form + (named && top.line() == 1 ? "" : where + top.line()),
            columns,
            named,
            warn -> new SheetTable(sheet.open(warn), rowsAbove, first, end))
        .withoutLines();
  }

  /** The row with the most familiar names, or else the first that is more than a title. */
  private static int topRow(List<Row> start, HeaderClues clues) {
    int best = -1;
    int mostNames = 1;
    for (int i = 0; i < start.size(); i++) {
      int names = clues.familiarNames(start.get(i));
      if (names > mostNames) {
        best = i;
        mostNames = names;
      }
    }
    return best >= 0
        ? best
        : IntStream.range(0, start.size())
            .filter(i -> start.get(i).width() - firstFilled(start.get(i)) > 1)
            .findFirst()
            .orElse(0);
  }

  private static int firstFilled(Row row) {
    return (int) row.cells().stream().takeWhile(String::isEmpty).count();
  }

  private static Row cut(Row row, int first, int end) {
    List<String> cells = new ArrayList<>(end - first);
    for (int column = first; column < end; column++) {
      cells.add(column < row.cells().size() ? row.cell(column) : "");
    }
    return new Row(row.line(), cells, null);
  }

  @Override
  public @Nullable Row next() throws IOException {
    Row row = rows.next();
    while (row != null && row.line() <= rowsAbove) {
      row = rows.next();
    }
    // Cells beside the table are notes: in a sheet they cannot push other cells out of place.
    return row == null ? null : cut(row, firstColumn, endColumn);
  }

  /** The reader does not tell how far it has come. */
  @Override
  public double share() {
    return 0;
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }
}
