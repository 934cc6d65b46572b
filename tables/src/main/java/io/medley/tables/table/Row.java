package io.medley.tables.table;

import io.medley.solvers.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row of a table.
 *
 * @param line where it starts, from 1
 * @param cells trimmed; a table's row has one for each column, unless it has a fault
 * @param fault why the row could not be split into cells, or null
 */
@Internal
public record Row(long line, List<String> cells, @Nullable String fault) {

  /** Stands for a column that the table lacks. */
  public static final int NO_COLUMN = -1;

  /** A cell, or nothing for a column that the table lacks. */
  public String cell(int column) {
    return column == Row.NO_COLUMN ? "" : cells.get(column);
  }

  /** The number in a cell that has a numeric type, or NaN, when the cell's text must be parsed. */
  public double typedNumber(int column) {
    return cells instanceof TypedCells typed ? typed.number(column) : Double.NaN;
  }

  /** The features in a cell that is a typed list of them, or null, when its text must be parsed. */
  public float @Nullable [] typedVector(int column) {
    return cells instanceof TypedCells typed ? typed.vector(column) : null;
  }

  /** The rows that this one was merged from, or else just itself. */
  public List<Row> parts() {
    return cells instanceof MergedCells merged ? merged.rows : List.of(this);
  }

  /** The number of cells up to the last that is not empty. */
  public int width() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }
}
