package io.medley.tables.columns;

import io.medley.schemas.Text;
import io.medley.tables.input.ReadLimits;
import io.medley.tables.table.Cells;
import io.medley.tables.table.Numbers;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A column of ids of items or users. They stay text, so 007 is not 7. But 12.0 is 12, since pandas
 * and spreadsheets write whole numbers so once a column has had a gap.
 */
final class IdColumn {
  private static final Pattern WHOLE_WITH_POINT = Pattern.compile("(0|-?[1-9][0-9]*)\\.0");
  private static final Pattern FRACTION = Pattern.compile("[0-9]+\\.[0-9]*[1-9][0-9]*");

  private final int column;
  private final String name;
  private final boolean keepsPoints;
  private final boolean numeric;

  /**
   * Notes in the roles if ids are respelled.
   *
   * @param keepsPoints whether 12.0 is an id of its own
   */
  IdColumn(Table table, ColumnRoles roles, int column, boolean keepsPoints) {
    this.column = column;
    this.keepsPoints = keepsPoints;
    name = roles.name(column);
    numeric =
        table.sample(column).findAny().isPresent()
            && table.sample(column).allMatch(Numbers::isNumber);
    if (!keepsPoints && table.sample(column).anyMatch(IdColumn::isWholeWithPoint)) {
      roles.note("12.0 in " + name, "12");
    }
  }

  /** Whether some ids are like 1.1, so that 1.0 is no whole number that went through a float. */
  static boolean holdsFractions(Table table, int column) {
    return table.sample(column).anyMatch(FRACTION.asMatchPredicate());
  }

  /**
   * Whether a list of items has ids such as 2.0 that mean it: beside 2.1, beside 2, or among names.
   */
  static boolean listsDecimalIds(Table table, int column) {
    List<String> ids = table.sample(column).distinct().toList();
    List<String> wholes =
        ids.stream().filter(IdColumn::isWholeWithPoint).map(IdColumn::withoutPoint).toList();
    return holdsFractions(table, column)
        || wholes.stream().anyMatch(ids::contains)
        || (!wholes.isEmpty() && !table.mostlyHolds(column, Numbers::isNumber));
  }

  boolean keepsPoints() {
    return keepsPoints;
  }

  String read(Row row) {
    String id = row.cell(column);
    if (id.isEmpty() || (numeric && Cells.isAbsent(id))) {
      throw missing(row);
    }
    if (id.length() > ReadLimits.ID_LENGTH) {
      throw new IllegalArgumentException(name + " is longer than the limit of 1,000 characters");
    }
    return keepsPoints ? Cells.composed(id) : respelled(id);
  }

  /** An id in the one spelling that stands for all of them. */
  static String respelled(String id) {
    return isWholeWithPoint(id) ? withoutPoint(id) : Cells.composed(id);
  }

  IllegalArgumentException missing(Row row) {
    String cell = row.cell(column);
    return new IllegalArgumentException(
        name + (cell.isEmpty() ? " is empty" : " is " + Text.quoted(cell) + ", which is no id"));
  }

  private static boolean isWholeWithPoint(String id) {
    return id.endsWith(".0") && WHOLE_WITH_POINT.matcher(id).matches();
  }

  private static String withoutPoint(String id) {
    return id.substring(0, id.length() - 2);
  }
}
