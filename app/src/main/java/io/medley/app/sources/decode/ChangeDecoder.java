package io.medley.app.sources.decode;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.medley.app.sources.decode.RowChange.Action;
import io.medley.schemas.RecordTrees;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import io.medley.topology.intake.InputRecord;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.header.internals.RecordHeaders;

/**
 * Reads a record as Debezium's envelope, a flattened row or a tombstone, in JSON or Avro. Each
 * record shows its own form, so a topic may change from one to another.
 */
@Internal
public final class ChangeDecoder {
  private static final int MOST_COLUMNS = 20_000;

  // Connect's StringConverter prints a struct as Struct{id=7,shop=a}.
  private static final Pattern PRINTED_STRUCT = Pattern.compile("(?s)Struct\\{\\w+=.*}");
  private static final Pattern PRINTED_FIELD =
      Pattern.compile("(?s)[{,](\\w+)=(.*?)(?=,\\w+=|}\\z)");

  private final RecordTrees trees;

  public ChangeDecoder(RecordTrees trees) {
    this.trees = trees;
  }

  /**
   * The change, or an exception that says why the record is none.
   *
   * @param sentAt the record's timestamp
   */
  public RowChange decode(InputRecord record, long sentAt) {
    Map<String, String> key = key(record);
    JsonNode value = value(record);
    long micros = 1_000 * sentAt;
    if (value.isNull()) {
      return new RowChange(Action.DELETE, key, Map.of(), Map.of(), false, sentAt, micros);
    } else if (isEnvelope(value)) {
      return fromEnvelope(key, value, sentAt);
    }
    Map<String, String> cells = cells(value, "the value");
    boolean captured = value.has("__deleted") || value.has("__op");
    if (value.path("__deleted").asBoolean() || value.path("__op").asText().equals("d")) {
      return new RowChange(Action.DELETE, key, cells, Map.of(), true, sentAt, micros);
    }
    return new RowChange(Action.WRITE, key, Map.of(), cells, captured, sentAt, micros);
  }

  private static boolean isEnvelope(JsonNode value) {
    return value.path("op").isTextual()
        && (value.has("before") || value.has("after") || value.path("source").isObject());
  }

  private static RowChange fromEnvelope(Map<String, String> key, JsonNode envelope, long sentAt) {
    String op = envelope.path("op").asText();
    Action action =
        switch (op) {
          case "r", "c", "u" -> Action.WRITE;
          case "d" -> Action.DELETE;
          case "t" -> Action.TRUNCATE;
          case "m" -> Action.NOTHING;
          default ->
              throw new IllegalArgumentException(
                  "op is " + Text.quoted(op) + ", but Debezium's are r, c, u, d, t and m");
        };
    JsonNode before = envelope.path("before");
    return new RowChange(
        action,
        key,
        before.isObject() ? cells(before, "before") : Map.of(),
        action == Action.WRITE ? cells(envelope.path("after"), "after") : Map.of(),
        true,
        positive(envelope.path("source").path("ts_ms"), sentAt),
        positive(envelope.path("ts_us"), 1_000 * positive(envelope.path("ts_ms"), sentAt)));
  }

  private static long positive(JsonNode number, long otherwise) {
    return number.asLong() > 0 ? number.asLong() : otherwise;
  }

  private JsonNode value(InputRecord record) {
    byte[] bytes = record.value();
    if (bytes == null) {
      return NullNode.getInstance();
    }
    return trees.value(record.topic(), new RecordHeaders(record.headers()), bytes);
  }

  private Map<String, String> key(InputRecord record) {
    byte[] bytes = record.key();
    if (bytes == null) {
      return Map.of();
    }
    JsonNode key = trees.key(record.topic(), new RecordHeaders(record.headers()), bytes);
    if (key.isObject()) {
      return cells(key, "the key");
    }
    String text = CellText.of(key);
    if (!PRINTED_STRUCT.matcher(text).matches()) {
      return text.isEmpty() ? Map.of() : Map.of(RowChange.PLAIN_KEY, text);
    }
    Map<String, String> fields = new LinkedHashMap<>();
    for (Matcher field = PRINTED_FIELD.matcher(text); field.find(); ) {
      fields.put(field.group(1), field.group(2));
    }
    return fields;
  }

  /** Fields that start with two underscores are the connector's own, and no columns. */
  private static Map<String, String> cells(JsonNode row, String what) {
    if (!row.isObject() || row.isEmpty()) {
      throw new IllegalArgumentException(
          what + " is " + Text.quoted(row.toString()) + ", but a row is an object with fields");
    } else if (row.size() > MOST_COLUMNS) {
      throw new IllegalArgumentException(what + " has more than " + MOST_COLUMNS + " fields");
    }
    Map<String, String> cells = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> field : row.properties()) {
      if (!field.getKey().startsWith("__")) {
        cells.put(field.getKey(), CellText.of(field.getValue()));
      }
    }
    return cells;
  }
}
