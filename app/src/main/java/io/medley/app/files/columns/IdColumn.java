package io.medley.app.files.columns;

import io.medley.app.files.input.ReadLimits;
import io.medley.app.files.table.Cells;
import io.medley.app.files.table.Numbers;
import io.medley.app.files.table.Row;
import io.medley.app.files.table.Table;
import io.medley.schemas.Text;
import java.util.regex.Pattern;

/** A column of ids of items or users. They stay text, so 007 is not 7. */
final class IdColumn {
  private static final Pattern WHOLE_WITH_POINT = Pattern.compile("(0|[1-9][0-9]*)\\.0");

  private final int column;
  private final String name;
  private final boolean savedAsFloats;
  private final boolean numeric;

  IdColumn(Table table, ColumnRoles roles, int column) {
    this.column = column;
    name = roles.name(column);
    // pandas writes every id as 12.0 once the column has had a gap, and then they match nothing.
    savedAsFloats =
        table.sample(column).findAny().isPresent()
            && table.sample(column).allMatch(WHOLE_WITH_POINT.asMatchPredicate());
    numeric =
        table.sample(column).findAny().isPresent()
            && table.sample(column).allMatch(Numbers::isNumber);
    if (savedAsFloats) {
      roles.note("12.0 in " + name, "12");
    }
  }

  String read(Row row) {
    String id = row.cell(column);
    if (id.isEmpty()) {
      throw new IllegalArgumentException(name + " is empty");
    }
    // Otherwise all the visitors of a log who had not signed in would be one user, called NULL.
    if (numeric && Cells.isAbsent(id)) {
      throw new IllegalArgumentException(name + " is " + Text.quoted(id) + ", which is no id");
    }
    if (id.length() > ReadLimits.ID_LENGTH) {
      throw new IllegalArgumentException(name + " is longer than the limit of 1,000 characters");
    }
    return savedAsFloats && WHOLE_WITH_POINT.matcher(id).matches()
        ? id.substring(0, id.length() - 2)
        : Cells.composed(id);
  }
}
