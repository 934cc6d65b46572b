package io.medley.app.files.columns;

import io.medley.app.files.table.Cells;
import io.medley.app.files.table.Numbers;
import io.medley.app.files.table.Row;
import io.medley.app.files.table.Table;
import io.medley.app.files.table.Times;
import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** The columns of a table with a row for each rating or click, and how to read such a row. */
@Internal
public final class FeedbackColumns {
  private static final double HIGHEST_RATING = 1e7;

  private final Table table;
  private final ColumnRoles roles;
  private final IdColumn users;
  private final IdColumn items;
  private final int rating;
  private final int kind;
  private final int time;
  private final Numbers numbers;
  private final Times times;

  public FeedbackColumns(Table table, ColumnOptions options) {
    this.table = table;
    roles = new ColumnRoles(table, options);
    int user;
    int item;
    if (table.named() || options.userColumn != null) {
      user = roles.claim("user", options.userColumn, ColumnNames.USER);
      item = roles.claim("item", options.itemColumn, ColumnNames.ITEM);
      rating = roles.claim("rating", options.ratingColumn, ColumnNames.RATING);
      time = roles.claim("timestamp", options.timestampColumn, ColumnNames.TIME);
    } else {
      int width = table.columns().size();
      boolean timed = width == 4 || (width == 3 && holdsTimes(table, 2));
      user = roles.assign("user", 0);
      item = roles.assign("item", 1);
      rating = roles.assign("rating", width == (timed ? 4 : 3) ? 2 : ColumnRoles.NONE);
      time = roles.assign("timestamp", timed ? width - 1 : ColumnRoles.NONE);
    }
    if (user == ColumnRoles.NONE || item == ColumnRoles.NONE) {
      throw roles.refusal(
          "ratings need a user and an item; name them with --user-column and --item-column");
    }
    users = new IdColumn(table, roles, user);
    items = new IdColumn(table, roles, item);
    kind = roles.assign("kind", roles.choose("the column", null, ColumnNames.KIND));
    numbers = Numbers.inferredFrom(table.sample(rating), options.decimalMark());
    times = new Times(table.sample(time), options.dateOrder, numbers);
  }

  /** Whether a table is about what users did, and not about items. */
  public static boolean recognises(Table table, ColumnOptions options, boolean vectorsGiven) {
    if (options.userColumn != null || options.itemColumn != null) {
      return true;
    }
    if (options.idColumn != null || !options.featureColumns.isEmpty() || vectorsGiven) {
      return false;
    }
    if (!table.named()) {
      // Ids in a table of items never repeat, and whole numbers tell ids from coordinates.
      int width = table.columns().size();
      return width >= 2
          && width <= 4
          && table.sample(1).noneMatch(cell -> cell.contains(".") && Numbers.isNumber(cell))
          && (table.sample(0).distinct().count() < table.sample(0).count()
              || (width == 4 && table.sample(3).allMatch(FeedbackColumns::isEpoch)));
    }
    List<String> keys = table.columns().stream().map(ColumnNames::key).toList();
    return keys.stream().anyMatch(ColumnNames.USER::contains)
        && keys.stream().anyMatch(ColumnNames.ITEM::contains)
        && keys.stream().noneMatch(ColumnNames.VECTOR::contains)
        && FeatureColumns.familiarCount(table.columns()) == 0;
  }

  /** Which column is what; safe to print. */
  public String description() {
    return roles.describe(List.of());
  }

  /** Tells what looks wrong in the first rows, though they can be read. */
  public void warnOfDoubts(Consumer<String> warn) {
    if (table.sample(time).findAny().isPresent()
        && table.sample(time).allMatch(times::isTooSmall)) {
      warn.accept(
          table.name()
              + ": "
              + roles.name(time)
              + " is read as seconds since 1970, but its values are too small for that");
    }
  }

  /** The user that a row is about. */
  public String user(Row row) {
    return users.read(row);
  }

  /** What the user did; a bad cell is an {@link IllegalArgumentException}. */
  public Feedback feedback(Row row) {
    Feedback feedback = new Feedback();
    feedback.setItem(items.read(row));
    boolean rated = !Cells.isAbsent(row.cell(rating));
    if (rated) {
      feedback.setValue(numbers.parse(row.cell(rating), roles.name(rating)));
    }
    feedback.setKind(kind(row.cell(kind), rated));
    if (!Cells.isAbsent(row.cell(time))) {
      feedback.setTimestamp(times.parse(row.cell(time), roles.name(time)));
    }
    return feedback;
  }

  private static FeedbackKind kind(String cell, boolean rated) {
    return switch (cell.toLowerCase(Locale.ROOT)) {
      case "" -> rated ? FeedbackKind.RATING : FeedbackKind.VIEW;
      case "view" -> FeedbackKind.VIEW;
      case "like" -> FeedbackKind.LIKE;
      case "dislike" -> FeedbackKind.DISLIKE;
      case "rating" -> {
        if (!rated) {
          throw new IllegalArgumentException("the kind is rating, but the row has no rating");
        }
        yield FeedbackKind.RATING;
      }
      default ->
          throw new IllegalArgumentException(
              "the kind is " + Text.quoted(cell) + "; use view, like, dislike or rating");
    };
  }

  private static boolean holdsTimes(Table table, int column) {
    return table.sample(column).findAny().isPresent()
        && table.sample(column).allMatch(cell -> isEpoch(cell) || !Numbers.isNumber(cell));
  }

  private static boolean isEpoch(String cell) {
    return Numbers.POINT.value(cell) > HIGHEST_RATING;
  }
}
