package io.medley.tables.columns;

import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import io.medley.tables.table.Cells;
import io.medley.tables.table.ListCells;
import io.medley.tables.table.Numbers;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import io.medley.tables.table.Times;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The columns of a table of shown lists, which has a row for each item shown or for each list. */
@Internal
public final class ImpressionColumns {
  private static final int NONE = ColumnRoles.NONE;
  private static final int MOST_IN_A_CELL = 10_000;
  private static final List<String> LIST =
      ColumnNames.words(
          "selection selectionid ranking rankingid impressionid impression listid list slateid slate requestid recommendationid");
  private static final List<String> ITEMS = ColumnNames.words("items itemids shown impressions");
  private static final List<String> POSITION = ColumnNames.words("position pos rank slot");
  private static final List<String> CLICK =
      ColumnNames.words("click clicked clicks isclick isclicked label");
  private static final Set<String> YES = Set.of("true", "yes", "y", "t");
  private static final Set<String> NO = Set.of("false", "no", "n", "f");

  /**
   * One row.
   *
   * @param list the id of the list that it is a part of, if the table has those
   * @param position orders the rows of one list
   * @param whole whether it is a list by itself
   */
  public record Part(
      String user,
      @Nullable String list,
      @Nullable Long time,
      @Nullable String feed,
      double position,
      List<String> items,
      List<String> clicked,
      boolean whole) {}

  private final ColumnRoles roles;
  private final int user;
  private final int items;
  private final int item;
  private final int list;
  private final int position;
  private final int click;
  private final int time;
  private final int feed;
  private final Times times;

  /** Gives the columns their roles. */
  public ImpressionColumns(Table table, ColumnOptions options) {
    roles = new ColumnRoles(table, List.of());
    UserAndItem keys = new UserAndItem(table, new ColumnOptions(), roles);
    user = keys.claimUser();
    list = roles.claim("list", null, LIST);
    items = roles.claim("items", null, ITEMS);
    item = items == NONE ? keys.claimItem() : NONE;
    position = roles.claim("position", null, POSITION);
    click = roles.claim("click", null, CLICK);
    time = roles.claim("timestamp", null, FeedbackNames.TIME);
    feed = roles.claim("feed", null, List.of("feed"));
    if (user == NONE || (items == NONE && (item == NONE || (list == NONE && time == NONE)))) {
      throw roles.refusal(
          "impressions need the columns user and items, or user, item and one of ranking and timestamp (the columns are "
              + roles.allNames()
              + ")");
    }
    times = new Times(table, time, options.dateOrder, Numbers.POINT);
  }

  /** Whether a table has a row for each list, as a column of several items shows. */
  public static boolean hasWholeLists(Table table) {
    return new ColumnRoles(table, List.of()).claim("items", null, ITEMS) != NONE;
  }

  /** The user of a row; an {@link IllegalArgumentException} if it names none. */
  public String user(Row row) {
    return required(row, user);
  }

  public boolean hasClicks() {
    return click != NONE;
  }

  /** Which column is what; safe to print. */
  public String description() {
    return roles.describe(List.of());
  }

  /** Throws an {@link IllegalArgumentException} for a bad row. */
  public Part read(Row row) {
    List<String> shown = item == NONE ? ids(required(row, items)) : List.of(required(row, item));
    List<String> clicked =
        item == NONE ? ids(row.cell(click)) : isYes(row.cell(click)) ? shown : List.of();
    for (String id : clicked) {
      if (!shown.contains(id)) {
        throw new IllegalArgumentException(
            roles.name(click) + " names " + Text.quoted(id) + ", which the list does not show");
      }
    }
    String moment = optional(row, time);
    String place = optional(row, position);
    return new Part(
        user(row),
        optional(row, list),
        moment == null ? null : times.parse(moment, roles.name(time)),
        optional(row, feed),
        place == null ? 0 : Numbers.POINT.parse(place, roles.name(position)),
        shown,
        clicked,
        item == NONE);
  }

  private static List<String> ids(String cell) {
    List<String> listed = cell.startsWith("[") ? ListCells.texts(cell, MOST_IN_A_CELL) : null;
    String separator = cell.matches("(?s).*[|,;].*") ? "[|,;]" : "\\s+";
    return (listed != null ? listed.stream() : Arrays.stream(cell.split(separator, -1)))
        .map(String::strip)
        .filter(id -> !id.isEmpty())
        .toList();
  }

  private boolean isYes(String cell) {
    String word = cell.toLowerCase(Locale.ROOT);
    return !Cells.isAbsent(cell)
        && !NO.contains(word)
        && (YES.contains(word) || Numbers.POINT.parse(cell, roles.name(click)) > 0);
  }

  private String required(Row row, int column) {
    if (row.cell(column).isEmpty()) {
      throw new IllegalArgumentException(roles.name(column) + " is empty");
    }
    return row.cell(column);
  }

  private static @Nullable String optional(Row row, int column) {
    return Cells.isAbsent(row.cell(column)) ? null : row.cell(column);
  }
}
