package io.medley.tables.columns;

import io.medley.solvers.Internal;
import io.medley.tables.table.Numbers;
import io.medley.tables.table.Row;
import io.medley.tables.table.Times;
import io.medley.tables.table.VectorCells;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Tells a header from other rows.
 *
 * @param namedColumns the columns that flags name
 */
@Internal
public record HeaderClues(List<String> namedColumns) {
  /** Whether the top row names the columns, or is a row like those below it. */
  public boolean isHeader(Row top, List<Row> below) {
    List<String> numbers = top.cells().stream().filter(Numbers::isNumber).toList();
    if (familiarNames(top) > 0) {
      return true;
    }
    if (numbers.isEmpty()) {
      return top.cells().stream()
              .noneMatch(cell -> VectorCells.looksLikeVector(cell) || Times.looksLikeDate(cell))
          && below.stream().noneMatch(row -> sharesAValue(top, row));
    }
    // pandas names unnamed columns 0, 1, 2.
    for (int i = 0; i < numbers.size(); i++) {
      if (!numbers.get(i).equals(Integer.toString(i))) {
        return false;
      }
    }
    return numbers.size() > 2;
  }

  /** Whether a familiar name or a flag with a number shows that a file is laid out in columns. */
  public boolean showColumns(List<String> names) {
    return familiarNames(new Row(1, names, null)) > 0
        || namedColumns.stream().anyMatch(Numbers::isNumber);
  }

  /** How many of the cells are well-known names of columns, or names that flags give. */
  public int familiarNames(Row row) {
    Set<String> familiar = new HashSet<>();
    List<String> given = namedColumns.stream().map(ColumnNames::key).toList();
    for (String cell : row.cells()) {
      String key = ColumnNames.key(cell);
      if (ColumnNames.isFamiliar(key) || (given.contains(key) && !Numbers.isNumber(cell))) {
        familiar.add(key);
      }
    }
    return familiar.size() + FeatureColumns.familiarCount(row.cells());
  }

  /** Whether a cell is a number, a date or a known event, as a log has them beside its ids. */
  public static boolean isFigureOrEvent(String cell) {
    return Numbers.isNumber(cell)
        || Times.looksLikeDate(cell)
        || ReactionColumns.isKnownEvent(cell);
  }

  /** In a log, a user, an item or an event comes again; a column's name does not. */
  private static boolean sharesAValue(Row top, Row row) {
    return row.fault() == null
        && IntStream.range(0, Math.min(top.width(), row.width()))
            .anyMatch(c -> areAlike(top.cell(c), row.cell(c)));
  }

  private static boolean areAlike(String above, String below) {
    return (!above.isEmpty() && above.equals(below))
        || (ReactionColumns.isKnownEvent(above) && ReactionColumns.isKnownEvent(below));
  }
}
