package io.medley.tables.columns;

import io.medley.schemas.Feedback;
import io.medley.solvers.Internal;
import io.medley.tables.table.Cells;
import io.medley.tables.table.Numbers;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import io.medley.tables.table.Times;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The columns of a table with a row for each thing that a user did, and how to read such a row. */
@Internal
public final class FeedbackColumns {
  private static final int NONE = ColumnRoles.NONE;
  private static final double HIGHEST_RATING = 1e7;

  private final Table table;
  private final ColumnRoles roles;
  private final UserColumns users;
  private final IdColumn items;
  private final int item;
  private final int time;
  private final @Nullable String timeFlag;

  private final int eventId;
  private final ReactionColumns reactions;
  private final Times times;

  /** Gives the columns their roles. */
  public FeedbackColumns(Table table, ColumnOptions options) {
    this(table, options, false);
  }

  /**
   * Gives the columns their roles, for feedback that comes with its items.
   *
   * @param decimalIds whether those items have ids such as 2.0
   */
  public FeedbackColumns(Table table, ColumnOptions options, boolean decimalIds) {
    this.table = table;
    roles = new ColumnRoles(table, options.feedbackColumns());
    boolean byPosition = !table.named() && options.userColumn == null;
    if (byPosition && table.columns().size() > 4) {
      throw roles.refusal(
          "no header names the columns; give their numbers, as in --user-column 1 --item-column 2 --rating-column 3");
    }
    UserAndItem keys = new UserAndItem(table, options, roles);
    int user = keys.claimUser();
    item = keys.claimItem();
    if (user == NONE || item == NONE) {
      throw roles.refusal(
          "feedback needs a user and an item; name them with --user-column and --item-column (the columns are "
              + roles.allNames()
              + ")");
    }
    if (user == item) {
      throw roles.refusal("--user-column and --item-column both name " + roles.name(user));
    }
    users = new UserColumns(table, roles, user);
    items = new IdColumn(table, roles, item, decimalIds || IdColumn.holdsFractions(table, item));
    time = claimTime(options, byPosition);
    timeFlag = options.timestampColumn;

    reactions = new ReactionColumns(table, options, roles, byPosition);
    roles.showLast("timestamp");
    eventId =
        roles.assign("event id", roles.first(FeedbackNames.EVENT_ID, c -> !table.repeatsIn(c)));
    times = new Times(table, time, options.dateOrder, reactions.numbers());
  }

  /** Whether a table is about what users did, and not about items. */
  public static boolean recognises(Table table, ColumnOptions options, boolean vectorsGiven) {
    if (options.userColumn != null || options.itemColumn != null) {
      return true;
    }
    return options.idColumn == null
        && options.featureColumns.isEmpty()
        && !vectorsGiven
        && looksLikeFeedback(table);
  }

  /** As {@link #recognises}, going by the table alone. */
  public static boolean looksLikeFeedback(Table table) {
    return new UserAndItem(table, new ColumnOptions(), new ColumnRoles(table, List.of()))
        .showFeedback();
  }

  /** Which column is what; safe to print. */
  public String description() {
    return roles.describe(List.of());
  }

  /** The name of the column of items; in a table without a header, its number. */
  public String itemColumn() {
    return table.columns().get(item);
  }

  /** How the rows refer to their items. */
  public ItemReferences references() {
    return new ItemReferences(
        table.named() ? itemColumn() : null, table.mostlyHolds(item, Numbers::isNumber));
  }

  /** Tells what looks wrong in the first rows, though they can be read. */
  public void warnOfDoubts(Consumer<String> warn) {
    if (table.sample(time).findAny().isPresent()
        && table.sample(time).allMatch(times::isTooSmall)) {
      warn.accept(
          table.name()
              + ": "
              + roles.name(time)
              + (times.countsDays()
                  ? " is read as a spreadsheet's count of days; if it is none, give --timestamp-column none"
                  : " is read as seconds since 1970, but its values are too small for that"));
    }
    int overlooked = reactions.overlooked();
    if (overlooked != NONE) {
      warn.accept(
          "%s: every row is read as a view; if %s holds ratings, events or counts, name it with --rating-column, --event-column or --count-column"
              .formatted(table.name(), roles.name(overlooked)));
    }
  }

  /** The user that a row is about. */
  public String user(Row row) {
    return users.read(row);
  }

  /** What the user did; a bad cell is an {@link IllegalArgumentException}. */
  public Feedback feedback(Row row) {
    return feedback(row, new GuessedCells(true));
  }

  /** The same for a file, whose guessed columns may have cells that cannot be read. */
  public Feedback feedback(Row row, GuessedCells guessed) {

    Feedback feedback = new Feedback();
    feedback.setItem(items.read(row));
    reactions.read(row, feedback, guessed);
    if (!Cells.isAbsent(row.cell(time))) {
      feedback.setTimestamp(
          guessed.read(
              timeFlag, "without a time", () -> times.parse(row.cell(time), roles.name(time))));
    }
    if (!Cells.isAbsent(row.cell(eventId))) {
      feedback.setEventId(row.cell(eventId));
    }
    return feedback;
  }

  static boolean isEpoch(String cell) {
    return Numbers.POINT.value(cell) > HIGHEST_RATING;
  }

  private int claimTime(ColumnOptions options, boolean byPosition) {
    if (byPosition && options.timestampColumn == null) {
      // Small numbers may be times too, if they follow a user, an item and a rating.
      boolean afterRating =
          roles.free().filter(c -> table.mostlyHolds(c, Numbers::isNumber)).count() == 2;
      return roles.assign(
          "timestamp",
          roles
              .free()
              .filter(c -> holdsTimes(table, c))
              .findFirst()
              .orElse(afterRating ? roles.free().max().orElse(NONE) : NONE));
    }
    int named =
        roles.claim("timestamp", options.timestampColumn, FeedbackNames.TIME, Times::mayBeMoment);
    return named != NONE || options.timestampColumn != null
        ? named
        : roles.assign(
            "timestamp", roles.first(FeedbackNames.OTHER_TIME, c -> holdsTimes(table, c)));
  }

  private static boolean holdsTimes(Table table, int column) {
    return table.mostlyHolds(column, cell -> isEpoch(cell) || Times.looksLikeDate(cell));
  }
}
