package io.medley.topology.sources;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.tables.columns.ColumnOptions;
import io.medley.tables.columns.FeedbackColumns;
import io.medley.tables.columns.KeyColumns;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import io.medley.topology.intake.InputRecord;
import io.medley.topology.sources.decode.RowChange;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Works out which row a record is about. A primary key says so; any other key may be there only to
 * choose a partition, as when clicks are keyed by their user.
 *
 * <p>A row's key in the store is {@code GROUP/PART}. The group stands for the record's key, so a
 * tombstone deletes its whole group, as compaction would. The part tells apart the rows within it.
 */
final class RowKeys {
  /** The group of rows that no later record can refer to. They are not kept once they are read. */
  private static final String EVENTS = "events";

  private static final int DIGEST_BYTES = 16;
  private static final String WITHOUT_KEY = group(Map.of());
  private static final String DOCUMENT_ID = "_id";

  /**
   * A row with its key in the store.
   *
   * @param idColumn the column that the record's key shows to be the item's id, or null
   */
  record KeyedRow(String key, @Nullable String idColumn, Map<String, String> cells) {}

  private final Source source;
  private final ColumnOptions options;

  // What the names of the last row's columns showed; the next row's are nearly always the same.
  private List<String> columns = List.of();
  private boolean feedback;
  private boolean describesItems;
  private @Nullable FeedbackColumns feedbackColumns;
  private @Nullable String idColumn;

  RowKeys(Source source) {
    this.source = source;
    this.options = source.options();
  }

  static boolean isEvent(String rowKey) {
    return rowKey.startsWith(EVENTS);
  }

  static boolean lacksRecordKey(String rowKey) {
    return rowKey.startsWith(WITHOUT_KEY);
  }

  /** What the keys of all rows with this record key start with. */
  static String group(Map<String, String> recordKey) {
    return digest(new TreeMap<>(recordKey).toString()) + "/";
  }

  /** Text that no other record of the topic has. */
  static String position(InputRecord origin) {
    return "%05d-%019d".formatted(origin.partition(), origin.offset());
  }

  /** Short, and free of what may be a person's name. */
  static String digest(String text) {
    try {
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      return HexFormat.of().formatHex(hash, 0, DIGEST_BYTES);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }

  /**
   * Keys the row before or after a change.
   *
   * @param readAsFeedback whether the source is already being read as feedback
   */
  KeyedRow of(
      RowChange change, Map<String, String> row, InputRecord origin, boolean readAsFeedback) {
    Map<String, String> cells = new LinkedHashMap<>(row);
    if (change.hasStructKey()) {
      change.key().forEach(cells::putIfAbsent);
    }
    study(cells);
    String position = position(origin);
    if (!feedback) {
      return itemRow(change, cells, position);
    }
    String item = itemAsPrimaryKey(change, cells, readAsFeedback);
    return item == null
        ? new KeyedRow(feedbackKey(change, cells, position), null, cells)
        : new KeyedRow(group(change.key()), item, cells);
  }

  /** Whether a row with no key and no old row is one more row, and not a new version of one. */
  boolean adds(RowChange change, KeyedRow row) {
    return switch (change.capture().op()) {
      case "c", "r" -> true;
      case "u" -> false;
      default -> feedback && !row.cells().containsKey("id");
    };
  }

  /**
   * The column of items, if that is the primary key: the rows are then items, though each has a
   * user. Where the record does not say what its key is, the other columns must.
   */
  private @Nullable String itemAsPrimaryKey(
      RowChange change, Map<String, String> cells, boolean readAsFeedback) {
    if (feedbackColumns == null || !options.feedbackFlags().isEmpty()) {
      return null;
    }
    String item = feedbackColumns.itemColumn();
    String value = cells.getOrDefault(item, "");
    boolean primary =
        change.key().equals(Map.of(item, value))
            ? change.hasPrimaryKey() || describesItems
            : change.key().equals(Map.of(RowChange.PLAIN_KEY, value))
                && describesItems
                && !readAsFeedback;
    return primary ? item : null;
  }

  private KeyedRow itemRow(RowChange change, Map<String, String> cells, String position) {
    String group = group(change.key());
    if (isDocument(change, cells)) {
      return new KeyedRow(group, DOCUMENT_ID, cells);
    } else if (change.hasStructKey() || (!change.key().isEmpty() && idColumn == null)) {
      String joined = String.join("+", change.key().keySet());
      cells.putIfAbsent(joined, String.join(":", change.key().values()));
      return new KeyedRow(group, joined, cells);
    } else if (change.captured() && !change.key().isEmpty()) {
      return new KeyedRow(group, null, cells);
    } else if (idColumn != null) {
      return new KeyedRow(group + digest(cells.getOrDefault(idColumn, "")), null, cells);
    }
    String key = change.captured() ? group + digest(cells.toString()) : EVENTS + "/" + position;
    return new KeyedRow(key, null, cells);
  }

  /**
   * MongoDB's connector calls a document's {@code _id} "id" in the key, and may wrap it in JSON.
   */
  private static boolean isDocument(RowChange change, Map<String, String> cells) {
    String id = cells.getOrDefault(DOCUMENT_ID, "");
    String inKey = change.key().getOrDefault("id", "");
    boolean wrapped = inKey.startsWith("{") || inKey.startsWith("\"");
    return change.key().size() == 1 && !id.isEmpty() && (wrapped || inKey.equals(id));
  }

  private String feedbackKey(RowChange change, Map<String, String> cells, String position) {
    String group = group(change.key());
    String id = cells.getOrDefault("id", "");
    if (change.captured()) {
      // A table without a primary key sends the whole old row with each update and delete.
      return change.key().isEmpty() ? group + digest(cells.toString()) : group;
    } else if (!id.isEmpty()) {
      return group + digest(id);
    } else if (change.key().isEmpty() || isKeyedByUserOrItem(change, cells)) {
      return EVENTS + "/" + position;
    }
    return change.hasStructKey() ? group : group + position;
  }

  private boolean isKeyedByUserOrItem(RowChange change, Map<String, String> cells) {
    if (feedbackColumns == null || change.key().size() != 1 || change.hasPrimaryKey()) {
      return false;
    }
    Map.Entry<String, String> key = change.key().entrySet().iterator().next();
    Row row = new Row(1, List.copyOf(cells.values()), null);
    try {
      if (change.hasStructKey()) {
        // With each column's name as its cell, the reader answers with the names that it chose.
        return key.getKey().equals(feedbackColumns.user(new Row(1, columns, null)))
            || key.getKey().equals(feedbackColumns.itemColumn());
      }
      return key.getValue().equals(feedbackColumns.user(row))
          || key.getValue().equals(feedbackColumns.feedback(row).getItem());
    } catch (IllegalArgumentException unreadable) {
      return false;
    }
  }

  private void study(Map<String, String> cells) {
    List<String> names = List.copyOf(cells.keySet());
    if (names.equals(columns)) {
      return;
    }
    columns = names;
    Table table =
        Table.of(
            source.title(), "a row", names, List.of(new Row(1, List.copyOf(cells.values()), null)));
    // If the table cannot be told, keys as for feedback keep the most rows apart.
    feedback = true;
    describesItems = KeyColumns.describeItems(table);
    feedbackColumns = null;
    idColumn = null;
    try {
      feedback = RowMappingGuess.isFeedback(table, options, null);
      if (feedback) {
        feedbackColumns = new FeedbackColumns(table, options);
      } else {
        idColumn = KeyColumns.itemId(table, options);
      }
    } catch (RuntimeException reportedByTheReading) {
      // The rows are kept, for flags that mend it.
    }
  }
}
