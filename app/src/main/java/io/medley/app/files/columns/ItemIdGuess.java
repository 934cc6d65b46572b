package io.medley.app.files.columns;

import io.medley.app.files.table.Table;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** Finds the column whose name says that it holds the ids of a table's items. */
final class ItemIdGuess {
  private static final int NONE = ColumnRoles.NONE;

  private final Table table;
  private final ColumnRoles roles;
  private final int hinted;

  /**
   * Guesses among the columns that have no role yet.
   *
   * @param hint what the feedback that comes with the items calls its column of items, if any
   */
  ItemIdGuess(Table table, ColumnRoles roles, @Nullable String hint) {
    this.table = table;
    this.roles = roles;
    hinted = hint == null ? NONE : roles.find(hint);
  }

  /** The column, or {@link ColumnRoles#NONE}. */
  int column() {
    boolean hintIsAnId = hinted != NONE && !ColumnNames.TITLE.contains(roles.key(hinted));
    // A column called "id" comes first, since a table may also hold the ids of other systems.
    if (hintIsAnId && roles.find("id") == NONE && !table.repeatsIn(hinted)) {
      return hinted;
    }
    int familiar = roles.choose("--id-column", null, ColumnNames.ID);
    if (familiar != NONE) {
      return familiar;
    }
    // Where the feedback's column repeats here, a repeated id is a better error than a wrong match.
    if (hintIsAnId) {
      return hinted;
    }
    return roles
        .free()
        .filter(c -> ColumnNames.endsInId(table.columns().get(c)) && !table.repeatsIn(c))
        .boxed()
        .min(
            Comparator.<Integer, Boolean>comparing(c -> !table.tellsRowsApart(c))
                .thenComparing(c -> FeedbackNames.USER.contains(roles.key(c))))
        .orElse(roles.first(ColumnNames.CODE, c -> !table.repeatsIn(c)));
  }
}
