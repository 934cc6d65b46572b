package io.medley.app.files;

import io.medley.app.files.Table.Keyed;
import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import io.medley.schemas.Text;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;

/** A table with a row for each rating or click: {@code user,item[,rating][,timestamp]}. */
final class TableFeedback implements FeedbackSource {
  private static final double HIGHEST_RATING = 1e7;

  private final Table table;
  private final FileOptions options;
  private final Header header;
  private final IdColumn users;
  private final IdColumn items;
  private final int rating;
  private final int kind;
  private final int time;
  private final Numbers numbers;
  private final Times times;

  TableFeedback(Table table, FileOptions options) {
    this.table = table;
    this.options = options;
    header = new Header(table, options);
    int user;
    int item;
    if (table.named() || options.userColumn != null) {
      user = header.claim("user", options.userColumn, ColumnNames.USER);
      item = header.claim("item", options.itemColumn, ColumnNames.ITEM);
      rating = header.claim("rating", options.ratingColumn, ColumnNames.RATING);
      time = header.claim("timestamp", options.timestampColumn, ColumnNames.TIME);
    } else {
      int width = table.columns().size();
      boolean timed = width == 4 || (width == 3 && holdsTimes(table, 2));
      user = header.assign("user", 0);
      item = header.assign("item", 1);
      rating = header.assign("rating", width == (timed ? 4 : 3) ? 2 : Header.NONE);
      time = header.assign("timestamp", timed ? width - 1 : Header.NONE);
    }
    if (user == Header.NONE || item == Header.NONE) {
      throw header.problem(
          "ratings need a user and an item; name them with --user-column and --item-column");
    }
    users = new IdColumn(table, header, user);
    items = new IdColumn(table, header, item);
    kind = header.assign("kind", header.choose("the column", null, ColumnNames.KIND));
    numbers = Numbers.judging(table.sample(rating), options.decimalMark());
    times = new Times(table.sample(time), options.dateOrder, numbers);
  }

  /** Whether a table is about what users did, and not about items. */
  static boolean recognises(Table table, FileOptions options) {
    if (options.userColumn != null || options.itemColumn != null) {
      return true;
    }
    if (options.idColumn != null || !options.featureColumns.isEmpty() || options.vectors != null) {
      return false;
    }
    if (!table.named()) {
      // Ids in a table of items never repeat, and whole numbers tell ids from coordinates.
      int width = table.columns().size();
      return width >= 2
          && width <= 4
          && table.sample(1).noneMatch(cell -> cell.contains(".") && Numbers.isNumber(cell))
          && (table.sample(0).distinct().count() < table.sample(0).count()
              || (width == 4 && table.sample(3).allMatch(TableFeedback::isEpoch)));
    }
    List<String> keys = table.columns().stream().map(ColumnNames::key).toList();
    return keys.stream().anyMatch(ColumnNames.USER::contains)
        && keys.stream().anyMatch(ColumnNames.ITEM::contains)
        && keys.stream().noneMatch(ColumnNames.VECTOR::contains)
        && FeatureColumns.familiarCount(table.columns()) == 0;
  }

  @Override
  public String description() {
    return header.describe();
  }

  @Override
  public Tally read(Progress progress, BiConsumer<String, Feedback> sink) {
    Pass pass = new Pass(options, progress);
    if (table.sample(time).findAny().isPresent()
        && table.sample(time).allMatch(times::isDoubtful)) {
      pass.warn(
          table.name()
              + ": "
              + header.name(time)
              + " is read as seconds since 1970, but its values are too small for that");
    }
    table.scan(pass, () -> {}, this::parse, sink);
    return pass.finish(table.name());
  }

  private Keyed<Feedback> parse(Row row) {
    Feedback feedback = new Feedback();
    String who = users.read(row);
    feedback.setItem(items.read(row));
    boolean rated = !Cells.isAbsent(row.cell(rating));
    if (rated) {
      feedback.setValue(numbers.parse(row.cell(rating), header.name(rating)));
    }
    feedback.setKind(kind(row.cell(kind), rated));
    if (!Cells.isAbsent(row.cell(time))) {
      feedback.setTimestamp(times.parse(row.cell(time), header.name(time)));
    }
    return new Keyed<>(who, feedback);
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
