package io.medley.topology.sources;

import io.medley.schemas.Feedback;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.topology.sources.decode.UnchangedValues;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * One guess at which of a source's columns is what.
 *
 * @param description the guess in words or, if none could be made, why not
 * @param dimension how many features its items have
 * @param vectorColumn the column whose cell holds all the features, or null
 * @param keyOf the item or the user that some of a row's cells name, or null
 */
record RowMapping(
    String description,
    Kind kind,
    int dimension,
    @Nullable String vectorColumn,
    Base64Decimals decimals,
    Function<Map<String, String>, @Nullable Key> keyOf,
    Function<Map<String, String>, Parsed> parser) {

  /** What the rows are read as. */
  enum Kind {
    /** No guess could be made, so every row is refused. */
    NOTHING,
    ITEMS,
    /** A column that by its name holds the features is empty so far. */
    ITEMS_AWAITING_VECTORS,
    /** What users did, or the lists that they were shown. */
    FEEDBACK
  }

  // Words as people spell them, which Base64 seldom is.
  static final Pattern WORDS =
      Pattern.compile("(?!-?infinity$)(?:(?:\\p{Lu}?\\p{Ll}++|\\p{Lu}++)(?:[ _-]++|$)){1,20}");

  /** An item under its id, or feedback or an impression under its user. */
  record Parsed(Key key, SpecificRecord value) {
    /** No row is refused, and no better reading turned down, for the sake of an attribute. */
    boolean equalsButForAttributes(Parsed other) {
      if (!(value instanceof Item item && other.value instanceof Item another)) {
        return equals(other);
      }
      return key.equals(other.key)
          && item.getSchema().getFields().stream()
              .filter(field -> !field.name().equals("attributes"))
              .allMatch(field -> Objects.equals(item.get(field.pos()), another.get(field.pos())));
    }
  }

  boolean usable() {
    return kind != Kind.NOTHING;
  }

  /** The item that the cells of a key alone stand for, or null. */
  @Nullable Key itemOf(Map<String, String> cells) {
    return kind == Kind.FEEDBACK ? null : keyOf.apply(cells);
  }

  /** The user whom a row of feedback names, even if it cannot be read; or null. */
  @Nullable Key userOf(Map<String, String> cells) {
    return kind == Kind.FEEDBACK ? keyOf.apply(cells) : null;
  }

  /** Whether the row can be read, leaving aside what the database has left out. */
  boolean canRead(Map<String, String> cells) {
    try {
      return parser.apply(available(cells)) != null;
    } catch (IllegalArgumentException refused) {
      return false;
    }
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
    mended.replaceAll(
        (column, cell) ->
            Base64Decimals.mayBeOne(cell) && !WORDS.matcher(cell).matches() ? "1" : cell);
    return !mended.equals(cells) && canRead(mended);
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
  boolean agreesWith(RowMapping other, Map<String, String> cells) {
    return !canRead(cells) || other.readsAs(available(cells), parser.apply(available(cells)));
  }

  /**
   * Whether this reading can read the row, and the other makes something else of it, or nothing.
   */
  boolean differsFrom(RowMapping other, Map<String, String> cells) {
    return canRead(cells)
        && !(other.canRead(cells)
            && parser.apply(available(cells)).equals(other.parser.apply(available(cells))));
  }

  private boolean readsAs(Map<String, String> cells, Parsed expected) {
    try {
      return parser.apply(cells).equalsButForAttributes(expected);
    } catch (IllegalArgumentException refused) {
      return false;
    }
  }

  static Map<String, String> available(Map<String, String> cells) {
    Map<String, String> available = new HashMap<>(cells);
    available.values().removeIf(UnchangedValues.UNAVAILABLE::equals);
    return available;
  }
}
