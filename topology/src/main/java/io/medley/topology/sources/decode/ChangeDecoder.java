package io.medley.topology.sources.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.medley.schemas.Text;
import io.medley.schemas.codec.DatabaseTimes;
import io.medley.schemas.registry.RecordTrees;
import io.medley.solvers.Internal;
import io.medley.topology.intake.InputRecord;
import io.medley.topology.sources.decode.RowChange.Action;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * Reads a record as Debezium's envelope, a flattened row or a tombstone, in JSON or Avro. Each
 * record shows its own form, so a topic may change from one to another.
 */
@Internal
public final class ChangeDecoder {
  private static final int MOST_COLUMNS = 20_000;

  // The fields of an envelope's source, over the connectors for the common databases.
  private static final List<String> TABLE_NAME =
      List.of("name", "db", "schema", "table", "collection");
  private static final List<String> LOG_POSITION =
      List.of("lsn", "file", "pos", "row", "change_lsn", "event_serial_no", "scn", "rs_id", "ssn");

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
    Headers headers = new RecordHeaders(record.headers());
    JsonNode keyTree = keyTree(record.topic(), headers, record.key());
    byte[] bytes = record.value();
    RecordTrees.Value read =
        bytes == null
            ? new RecordTrees.Value(NullNode.getInstance(), false)
            : trees.value(record.topic(), headers, bytes);
    JsonNode value = read.tree();
    Map<String, String> key = keyCells(keyTree);
    boolean envelope = isEnvelope(value);
    Capture capture = capture(record.topic(), headers, keyTree, value, envelope);
    boolean captured = envelope || value.has("__deleted") || value.has("__op");
    boolean schemaless =
        read.schemaless() && (captured || keyTree.isObject() || !capture.run().isEmpty());
    Action action = envelope ? action(capture.op()) : flatAction(value);
    Map<String, String> before = Map.of();
    Map<String, String> after = Map.of();
    if (envelope) {
      JsonNode old = oldRow(value, keyTree, action);
      before = old.isObject() ? row(old, "before", schemaless) : before;
      after = action == Action.WRITE ? row(newRow(value), "after", schemaless) : after;
    } else if (action == Action.WRITE) {
      after = row(value, "the value", schemaless);
    } else if (!value.isNull()) {
      before = row(value, "the value", schemaless);
    }
    JsonNode times = envelope ? value : NullNode.getInstance();
    return new RowChange(
        action,
        key,
        before,
        after,
        captured,
        schemaless,
        capture,
        positive(times.path("source").path("ts_ms"), sentAt),
        positive(times.path("ts_us"), 1_000 * positive(times.path("ts_ms"), sentAt)));
  }

  /** What a record's key alone tells of its table. */
  public PhysicalTable tableInKey(InputRecord record) {
    Headers headers = new RecordHeaders(record.headers());
    return new PhysicalTable("", routerFields(keyTree(record.topic(), headers, record.key())));
  }

  private static boolean isEnvelope(JsonNode value) {
    return value.path("op").isTextual()
        && (value.has("before") || value.has("after") || value.path("source").isObject());
  }

  private static Action action(String op) {
    return switch (op) {
      case "r", "c", "u" -> Action.WRITE;
      case "d" -> Action.DELETE;
      case "t" -> Action.TRUNCATE;
      case "m" -> Action.NOTHING;
      default ->
          throw new IllegalArgumentException(
              "op is " + Text.quoted(op) + ", but Debezium's are r, c, u, d, t and m");
    };
  }

  private static Action flatAction(JsonNode value) {
    boolean deleted =
        value.path("__deleted").asBoolean() || value.path("__op").asText().equals("d");
    return value.isNull() || deleted ? Action.DELETE : Action.WRITE;
  }

  private JsonNode newRow(JsonNode envelope) {
    if (!envelope.hasNonNull("after") && envelope.hasNonNull("updateDescription")) {
      throw new IllegalArgumentException(
          "the update lacks its document: that was deleted straight after, or the connector's"
              + " capture.mode is not change_streams_update_full");
    }
    return document(envelope.path("after"));
  }

  /** MongoDB's delete names its document only in the key, as JSON in a string. */
  private JsonNode oldRow(JsonNode envelope, JsonNode key, Action action) {
    boolean ofDocument = action == Action.DELETE && envelope.path("source").has("collection");
    return ofDocument && !envelope.hasNonNull("before") && key.path("id").isTextual()
        ? document(TextNode.valueOf("{\"_id\":" + key.path("id").asText() + "}"))
        : document(envelope.path("before"));
  }

  /** MongoDB's connector gives a row as JSON in a string. */
  private JsonNode document(JsonNode row) {
    if (!row.isTextual() || !row.asText().startsWith("{")) {
      return row;
    }
    byte[] json = row.asText().getBytes(UTF_8);
    return ExtendedJson.plain(trees.value("", new RecordHeaders(), json).tree());
  }

  private Capture capture(
      String topic, Headers headers, JsonNode key, JsonNode value, boolean envelope) {
    // Flattening can keep the envelope's fields, under names such as __op and __source_lsn.
    UnaryOperator<String> source =
        name ->
            envelope
                ? value.path("source").path(name).asText("")
                : value.path("__" + name).asText(value.path("__source_" + name).asText(""));
    boolean namesTable = !source.apply("table").isEmpty() || !source.apply("collection").isEmpty();
    Header run = headers.lastHeader("__debezium.context.runId");
    Header newKey = headers.lastHeader("__debezium.newkey");
    Header otherKey = newKey == null ? headers.lastHeader("__debezium.oldkey") : newKey;
    return new Capture(
        value.path(envelope ? "op" : "__op").asText(""),
        new PhysicalTable(namesTable ? joined(TABLE_NAME, source) : "", routerFields(key)),
        joined(LOG_POSITION, source),
        run == null || run.value() == null ? "" : new String(run.value(), UTF_8),
        otherKey == null
            ? Map.of()
            : keyCells(keyTree(topic, new RecordHeaders(), otherKey.value())));
  }

  private static String joined(List<String> names, UnaryOperator<String> source) {
    return names.stream().map(source).filter(part -> !part.isEmpty()).collect(joining("."));
  }

  /** Such as {@code __dbz__physicalTableIdentifier}. */
  private static String routerFields(JsonNode key) {
    return key.propertyStream()
        .filter(field -> field.getKey().startsWith("__"))
        .map(field -> field.getValue().asText())
        .collect(joining("."));
  }

  private static long positive(JsonNode number, long otherwise) {
    return number.asLong() > 0 ? number.asLong() : otherwise;
  }

  private JsonNode keyTree(String topic, Headers headers, byte @Nullable [] key) {
    return key == null ? NullNode.getInstance() : trees.key(topic, headers, key);
  }

  private static Map<String, String> keyCells(JsonNode key) {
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

  /** Only a schema could tell the epoch from a NULL that was written as its column's default. */
  private static Map<String, String> row(JsonNode row, String what, boolean schemaless) {
    Map<String, String> cells = cells(row, what);
    if (schemaless) {
      cells.replaceAll((column, cell) -> DatabaseTimes.isEpoch(cell) ? "" : cell);
    }
    return cells;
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
