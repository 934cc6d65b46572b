package io.medley.tables.columns;

import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells whose row of a log it is: its user's or, if nobody had signed in, its session's. */
final class UserColumns {
  /** Keeps session 12 apart from user 12. */
  private static final String SESSION_PREFIX = "session:";

  /** How programs write a missing value. Letter case counts, since Na and Nan are names. */
  private static final Set<String> NO_VALUE =
      Set.of(
          "",
          "null",
          "NULL",
          "Null",
          "None",
          "none",
          "NA",
          "<NA>",
          "N/A",
          "n/a",
          "#N/A",
          "NaN",
          "nan",
          "\\N",
          "undefined",
          "(null)",
          "(not set)");

  /** In a log with sessions, these stand for anybody. In another they may be one account. */
  private static final Set<String> GUEST = Set.of("guest", "anonymous", "anon", "unknown", "-1");

  private final int user;
  private final int session;
  private final IdColumn users;
  private final @Nullable IdColumn sessions;

  /** Gives the column of sessions its role, if the table has one. */
  UserColumns(Table table, ColumnRoles roles, int user) {
    this.user = user;
    users = ids(table, roles, user);
    session = roles.assign("session", roles.first(FeedbackNames.GUEST, column -> true));
    sessions = session == ColumnRoles.NONE ? null : ids(table, roles, session);
  }

  String read(Row row) {
    String cell = row.cell(user);
    boolean missing = NO_VALUE.contains(cell);
    if (sessions != null
        && (missing || GUEST.contains(cell.toLowerCase(Locale.ROOT)))
        && !NO_VALUE.contains(row.cell(session))) {
      return SESSION_PREFIX + sessions.read(row);
    }
    if (missing) {
      throw users.missing(row);
    }
    return users.read(row);
  }

  private static IdColumn ids(Table table, ColumnRoles roles, int column) {
    return new IdColumn(table, roles, column, IdColumn.holdsFractions(table, column));
  }
}
