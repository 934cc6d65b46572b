package io.medley.topology.sources;

import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.tables.ImpressionFile;
import io.medley.tables.columns.ColumnOptions;
import io.medley.tables.columns.FeedbackColumns;
import io.medley.tables.columns.ImpressionColumns;
import io.medley.tables.columns.ItemColumns;
import io.medley.tables.columns.KeyColumns;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import io.medley.topology.Conversions;
import io.medley.topology.sources.RowKeys.KeyedRow;
import io.medley.topology.sources.RowMapping.Kind;
import io.medley.topology.sources.RowMapping.Parsed;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes a source's {@link RowMapping} from a sample of its rows, as for a file. */
final class RowMappingGuess {
  // In 1973. JSON without a schema shows a date as days since 1970, which would pass for seconds.
  private static final long EARLIEST_MILLIS = 100_000_000_000L;

  private static final String IMPRESSION = "impression";

  private RowMappingGuess() {}

  static RowMapping of(Source source, List<KeyedRow> sample, Consumer<String> warn) {
    List<String> columns =
        sample.stream().flatMap(row -> row.cells().keySet().stream()).distinct().toList();
    List<Row> rows =
        sample.stream().map(row -> row(columns, RowMapping.available(row.cells()))).toList();
    Table table = Table.of(source.title(), "the topic " + source.topic(), columns, rows);
    Base64Decimals decimals = new Base64Decimals(columns, sample);
    try {
      ColumnOptions options = source.options();
      String id = sample.get(0).idColumn();
      boolean alwaysKeyed = sample.stream().allMatch(row -> row.idColumn() != null);
      if (IMPRESSION.equals(source.event()) && ImpressionColumns.hasWholeLists(table)) {
        return ofImpressions(source, table, options, decimals, warn);
      } else if (isFeedback(table, options, alwaysKeyed ? id : null)) {
        return ofFeedback(source, table, options, decimals, warn);
      }
      List<String> flags = passOverWords(source, table, warn);
      if (id != null && !KeyColumns.isIdGiven(options)) {
        flags.add("--id-column=" + id);
      }
      return ofItems(source, table, source.options(flags.toArray(String[]::new)), decimals, warn);
    } catch (RuntimeException e) {
      String why = e.getMessage() + " (flags go in source." + source.name() + ".flags)";
      return new RowMapping(
          why,
          Kind.NOTHING,
          0,
          null,
          decimals,
          cells -> null,
          cells -> {
            throw new IllegalArgumentException(why);
          });
    }
  }

  /**
   * As for a file, but a table whose primary key is its item holds items, though each has a user.
   */
  static boolean isFeedback(Table table, ColumnOptions options, @Nullable String primaryKey) {
    return !options.feedbackFlags().isEmpty()
        || (FeedbackColumns.recognises(table, options, false)
            && !new FeedbackColumns(table, options).itemColumn().equals(primaryKey));
  }

  /**
   * Flags that keep a column of words from being a figure for its name alone. One may be a slip.
   */
  private static List<String> passOverWords(Source source, Table table, Consumer<String> warn) {
    List<String> flags = new ArrayList<>();
    KeyColumns.guessedFigures(table, source.options())
        .forEach(
            (flag, column) -> {
              List<String> cells = table.sample(table.columns().indexOf(column)).toList();
              if (cells.size() > 1
                  && cells.stream().allMatch(RowMapping.WORDS.asMatchPredicate())) {
                warn.accept(
                    "%s: %s holds words, so it is not read".formatted(source.title(), column));
                flags.add(flag + "=none");
              }
            });
    return flags;
  }

  private static RowMapping ofItems(
      Source source,
      Table table,
      ColumnOptions options,
      Base64Decimals decimals,
      Consumer<String> warn) {
    ItemColumns columns = new ItemColumns(table, options, false);
    String awaited = columns.wantsFeatures() ? KeyColumns.awaitedVector(table) : null;
    if (awaited != null) {
      warn.accept(
          "%s: %s is empty in every row so far, so it is used only once it has a value; to do without it for good, give --feature-columns none"
              .formatted(source.title(), awaited));
    }
    for (String column : decimals.columns()) {
      warn.accept(
          "%s: %s looks like a decimal in Base64, which a rule cannot use as a number; %s"
              .formatted(source.title(), column, Base64Decimals.ADVICE));
    }
    String expiry = KeyColumns.expiry(table, options);
    Function<Row, Item> items =
        columns.reader(warning -> warn.accept(source.title() + ": " + warning));
    return new RowMapping(
        columns.description("none"),
        awaited == null ? Kind.ITEMS : Kind.ITEMS_AWAITING_VECTORS,
        columns.dimension(),
        columns.vectorColumn(),
        decimals,
        cells -> keyIfAny(source, columns, row(table.columns(), cells)),
        cells -> {
          Row row = row(table.columns(), withoutEpoch(cells, expiry));
          String id = columns.id(row);
          if (id == null) {
            throw new IllegalArgumentException("the row has no key and no id; give --id-column");
          }
          Item item = items.apply(row);
          Conversions.catalogItem(id, item);
          return new Parsed(new Key(source.catalog(), id), item);
        });
  }

  private static @Nullable Key keyIfAny(Source source, ItemColumns columns, Row row) {
    try {
      String id = columns.id(row);
      return id == null ? null : new Key(source.catalog(), id);
    } catch (IllegalArgumentException noId) {
      return null;
    }
  }

  private static RowMapping ofFeedback(
      Source source,
      Table table,
      ColumnOptions options,
      Base64Decimals decimals,
      Consumer<String> warn) {
    if (!options.itemFlags().isEmpty()) {
      throw new IllegalArgumentException(
          "%s is read as feedback, but %s is about items"
              .formatted(source.title(), options.itemFlags().get(0)));
    }
    FeedbackColumns columns = new FeedbackColumns(table, options);
    if (source.event() == null) {
      columns.warnOfDoubts(warn);
    }
    return new RowMapping(
        columns.description() + (source.event() == null ? "" : "; each row is a " + source.event()),
        Kind.FEEDBACK,
        0,
        null,
        decimals,
        cells -> userIfAny(source, columns::user, row(table.columns(), cells)),
        cells -> {
          Row row = row(table.columns(), cells);
          Key user = new Key(source.catalog(), columns.user(row));
          Feedback feedback = columns.feedback(row);
          if (source.event() != null && feedback.getKind() == FeedbackKind.VIEW) {
            feedback.setEvent(source.event());
          }
          if (Objects.equals(feedback.getTimestamp(), 0L)) {
            // A NULL that was written as its column's default.
            feedback.setTimestamp(null);
          } else if (Objects.requireNonNullElse(feedback.getTimestamp(), EARLIEST_MILLIS)
              < EARLIEST_MILLIS) {
            throw new IllegalArgumentException(
                "the time is before 1973, and may be a count of days; send the records with their"
                    + " schema, or give --timestamp-column none");
          }
          Conversions.reaction(user, feedback, 0);
          return new Parsed(user, feedback);
        });
  }

  private static RowMapping ofImpressions(
      Source source,
      Table table,
      ColumnOptions options,
      Base64Decimals decimals,
      Consumer<String> warn) {
    ImpressionColumns columns = new ImpressionColumns(table, options);
    if (columns.hasClicks()) {
      warn.accept(source.title() + ": its clicks are not read; send those as feedback");
    }
    return new RowMapping(
        columns.description() + "; each row is a list that was shown",
        Kind.FEEDBACK,
        0,
        null,
        decimals,
        cells -> userIfAny(source, columns::user, row(table.columns(), cells)),
        cells -> {
          ImpressionFile.Shown shown =
              ImpressionFile.joined(List.of(columns.read(row(table.columns(), cells))));
          Key user = new Key(source.catalog(), shown.user());
          Conversions.shownList(user, shown.impression(), 0);
          return new Parsed(user, shown.impression());
        });
  }

  private static @Nullable Key userIfAny(Source source, Function<Row, String> userOf, Row row) {
    try {
      Key user = new Key(source.catalog(), userOf.apply(row));
      Conversions.requireUser(user);
      return user;
    } catch (IllegalArgumentException noUser) {
      return null;
    }
  }

  /** Without a schema, a NULL that was written as its column's default is a bare count of 0. */
  private static Map<String, String> withoutEpoch(
      Map<String, String> cells, @Nullable String time) {
    if (time == null || !"0".equals(cells.get(time))) {
      return cells;
    }
    Map<String, String> without = new HashMap<>(cells);
    without.remove(time);
    return without;
  }

  private static Row row(List<String> columns, Map<String, String> cells) {
    return new Row(1, columns.stream().map(name -> cells.getOrDefault(name, "")).toList(), null);
  }
}
