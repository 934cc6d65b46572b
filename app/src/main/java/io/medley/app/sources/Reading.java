package io.medley.app.sources;

import io.medley.app.files.columns.ColumnOptions;
import io.medley.app.files.columns.FeedbackColumns;
import io.medley.app.files.columns.ItemColumns;
import io.medley.app.files.columns.KeyColumns;
import io.medley.app.files.table.Row;
import io.medley.app.files.table.Table;
import io.medley.app.sources.RowKeys.KeyedRow;
import io.medley.app.sources.decode.UnchangedValues;
import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.topology.Conversions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * One guess at which of a source's columns is what, made from a sample of rows as for a file.
 *
 * @param description the guess in words or, if none could be made, why not
 * @param dimension how many features its items have
 * @param vectorColumn the column whose cell holds all the features, or null
 * @param itemOf the item that the cells of a key alone stand for, or null
 */
record Reading(
    String description,
    Kind kind,
    int dimension,
    @Nullable String vectorColumn,
    Base64Decimals decimals,
    Function<Map<String, String>, @Nullable Key> itemOf,
    Function<Map<String, String>, Parsed> parser) {

  /** What the rows are read as. */
  enum Kind {
    /** No guess could be made, so every row is refused. */
    NOTHING,
    ITEMS,
    /** A column that by its name holds the features is empty so far. */
    ITEMS_AWAITING_VECTORS,
    FEEDBACK
  }

  // In 1973. JSON without a schema shows a date as days since 1970, which would pass for seconds.
  private static final long EARLIEST_MILLIS = 100_000_000_000L;

  /** An item under its id, or feedback under its user. */
  record Parsed(Key key, SpecificRecord value) {}

  static Reading guess(Source source, List<KeyedRow> sample, Consumer<String> warn) {
    List<String> columns =
        sample.stream().flatMap(row -> row.cells().keySet().stream()).distinct().toList();
    List<Row> rows = sample.stream().map(row -> row(columns, available(row.cells()))).toList();
    Table table = Table.of(source.title(), "the topic " + source.topic(), columns, rows);
    Base64Decimals decimals = new Base64Decimals(columns, sample);
    try {
      ColumnOptions options = source.options();
      String id = sample.get(0).idColumn();
      boolean alwaysKeyed = sample.stream().allMatch(row -> row.idColumn() != null);
      if (isFeedback(table, options, alwaysKeyed ? id : null)) {
        return ofFeedback(source, table, options, decimals, warn);
      }
      boolean byKey = id != null && !KeyColumns.isIdGiven(options);
      return ofItems(
          source, table, byKey ? source.options("--id-column=" + id) : options, decimals, warn);
    } catch (RuntimeException e) {
      String why = e.getMessage() + " (flags go in source." + source.name() + ".flags)";
      return new Reading(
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

  boolean usable() {
    return kind != Kind.NOTHING;
  }

  /** What the row stands for, or an {@link IllegalArgumentException} that names the bad cell. */
  Parsed read(StoredRow row) {
    Map<String, String> cells = withNulls(row);
    Parsed parsed;
    try {
      parsed =
          cells.containsValue(UnchangedValues.UNAVAILABLE)
              ? readDespiteGaps(cells)
              : parser.apply(cells);
    } catch (IllegalArgumentException e) {
      throw explained(e, cells);
    }
    if (row.schemaless()) {
      decimals.refuseAsId(parsed.key().name(), cells);
      if (parsed.value() instanceof Feedback feedback) {
        decimals.refuseAsId(feedback.getItem(), cells);
      }
    }
    return parsed;
  }

  /** An item cannot do without its vector. Any other array that came as null is taken to be so. */
  private Map<String, String> withNulls(StoredRow row) {
    if (row.perhapsNull().isEmpty()) {
      return row.cells();
    }
    Map<String, String> cells = new HashMap<>(row.cells());
    row.perhapsNull().stream()
        .filter(column -> !column.equals(vectorColumn))
        .forEach(column -> cells.put(column, ""));
    return cells;
  }

  private IllegalArgumentException explained(
      IllegalArgumentException refusal, Map<String, String> cells) {
    if (vectorColumn != null && available(cells).getOrDefault(vectorColumn, "").isEmpty()) {
      return new IllegalArgumentException(
          "%s is empty, but other rows have %s features; if the table has a value there, PostgreSQL left it out, so set the table's REPLICA IDENTITY to FULL"
              .formatted(vectorColumn, dimension),
          refusal);
    } else if (failsOnlyForDecimals(cells)) {
      return new IllegalArgumentException(
          refusal.getMessage() + "; if that is a decimal in Base64, " + Base64Decimals.ADVICE,
          refusal);
    }
    return refusal;
  }

  private boolean failsOnlyForDecimals(Map<String, String> cells) {
    Map<String, String> mended = new HashMap<>(cells);
    mended.replaceAll((column, cell) -> Base64Decimals.mayBeOne(cell) ? "1" : cell);
    try {
      return !mended.equals(cells) && parser.apply(mended) != null;
    } catch (IllegalArgumentException forAnotherReason) {
      return false;
    }
  }

  /** A missing value does no harm if the row reads the same whatever its cell holds. */
  private Parsed readDespiteGaps(Map<String, String> cells) {
    Parsed parsed = parser.apply(available(cells));
    for (Map.Entry<String, String> cell : cells.entrySet()) {
      if (cell.getValue().equals(UnchangedValues.UNAVAILABLE)) {
        Map<String, String> probe = available(cells);
        probe.put(cell.getKey(), cell.getValue());
        if (!readsAs(probe, parsed)) {
          throw new IllegalArgumentException(
              "the database left out the value of "
                  + cell.getKey()
                  + ", and no earlier record of this row has it; set the table's REPLICA IDENTITY"
                  + " to FULL, or snapshot the row again");
        }
      }
    }
    return parsed;
  }

  /** Whether a row that this reading can read stands for the same under the other one. */
  boolean agreesWith(Reading other, Map<String, String> cells) {
    try {
      return other.readsAs(available(cells), parser.apply(available(cells)));
    } catch (IllegalArgumentException neverRead) {
      return true;
    }
  }

  private boolean readsAs(Map<String, String> cells, Parsed expected) {
    try {
      return parser.apply(cells).equals(expected);
    } catch (IllegalArgumentException refused) {
      return false;
    }
  }

  private static Reading ofItems(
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
    Function<Row, Item> items =
        columns.reader(warning -> warn.accept(source.title() + ": " + warning));
    return new Reading(
        columns.description("none"),
        awaited == null ? Kind.ITEMS : Kind.ITEMS_AWAITING_VECTORS,
        columns.dimension(),
        columns.vectorColumn(),
        decimals,
        cells -> keyIfAny(source, columns, row(table.columns(), cells)),
        cells -> {
          Row row = row(table.columns(), cells);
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

  private static Reading ofFeedback(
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
    return new Reading(
        columns.description() + (source.event() == null ? "" : "; each row is a " + source.event()),
        Kind.FEEDBACK,
        0,
        null,
        decimals,
        cells -> null,
        cells -> {
          Row row = row(table.columns(), cells);
          Key user = new Key(source.catalog(), columns.user(row));
          Feedback feedback = columns.feedback(row);
          if (source.event() != null && feedback.getKind() == FeedbackKind.VIEW) {
            feedback.setEvent(source.event());
          }
          if (Objects.requireNonNullElse(feedback.getTimestamp(), EARLIEST_MILLIS)
              < EARLIEST_MILLIS) {
            throw new IllegalArgumentException(
                "the time is before 1973, and may be a count of days; send the records with their"
                    + " schema, or give --timestamp-column none");
          }
          Conversions.reaction(user, feedback, 0);
          return new Parsed(user, feedback);
        });
  }

  private static Row row(List<String> columns, Map<String, String> cells) {
    return new Row(1, columns.stream().map(name -> cells.getOrDefault(name, "")).toList(), null);
  }

  private static Map<String, String> available(Map<String, String> cells) {
    Map<String, String> available = new HashMap<>(cells);
    available.values().removeIf(UnchangedValues.UNAVAILABLE::equals);
    return available;
  }
}
