package io.medley.app.files.columns;

import io.medley.app.files.table.Numbers;
import io.medley.app.files.table.Row;
import io.medley.app.files.table.VectorCells;
import io.medley.solvers.Internal;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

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
      // In a log of users and items, a first cell comes again; a column's name does not.
      return top.cells().stream().noneMatch(VectorCells::looksLikeVector)
          && below.stream()
              .noneMatch(row -> row.fault() == null && top.cell(0).equals(row.cell(0)));
    }
    // pandas names unnamed columns 0, 1, 2.
    for (int i = 0; i < numbers.size(); i++) {
      if (!numbers.get(i).equals(Integer.toString(i))) {
        return false;
      }
    }
    return numbers.size() > 2;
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
}
