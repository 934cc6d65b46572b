package io.medley.schemas.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.BadRecordException;
import io.medley.schemas.Internal;
import io.medley.schemas.Records;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Any of the records as plain JSON: no union wrappers, bytes in Base64, and null in place of a
 * number that is not finite. On reading, a field that is absent or null takes its default.
 */
@Internal
public final class RecordJson {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private RecordJson() {}

  /** The record on one line. */
  public static String write(SpecificRecord record) {
    return toTree(record).toString();
  }

  /** The record as a tree, with its fields in the order of the schema. */
  public static ObjectNode toTree(SpecificRecord record) {
    ObjectNode object = NODES.objectNode();
    for (Schema.Field field : record.getSchema().getFields()) {
      JsonNode value = node(record.get(field.pos()));
      if (holdsObjects(field)) {
        value
            .properties()
            .forEach(
                entry ->
                    entry.setValue(ConnectJson.parse(entry.getValue().asText().getBytes(UTF_8))));
      }
      object.set(field.name(), value);
    }
    return object;
  }

  /**
   * Reads one record.
   *
   * @throws BadRecordException naming the unknown field, the wrong type or the bad syntax
   */
  public static <T extends SpecificRecord> T read(byte[] json, Class<T> type) {
    return type.cast(JsonReader.read(json, schemaOf(type), null).getValue());
  }

  /** Reads one record, as {@link #read(byte[], Class)} does. */
  public static <T extends SpecificRecord> T read(String json, Class<T> type) {
    return read(json.getBytes(UTF_8), type);
  }

  /** Reads one record and its key, which stands among its fields as text or a whole number. */
  public static <T extends SpecificRecord> Map.Entry<String, T> readKeyed(
      byte[] json, String keyField, Class<T> type) {
    Map.Entry<String, Object> row = JsonReader.read(json, schemaOf(type), keyField);
    if (row.getKey().isEmpty()) {
      throw new BadRecordException(
          keyField, BadRecordException.Kind.MISSING, keyField + " is missing");
    }
    return Map.entry(row.getKey(), type.cast(row.getValue()));
  }

  /** Whether the field is a map of JSON objects, which Avro holds as their text. */
  public static boolean holdsObjects(Schema.Field field) {
    return field.name().equals("variants");
  }

  private static Schema schemaOf(Class<? extends SpecificRecord> type) {
    return Records.empty(type.getSimpleName()).getSchema();
  }

  private static JsonNode node(@Nullable Object value) {
    if (value == null) {
      return NODES.nullNode();
    } else if (value instanceof SpecificRecord record) {
      return toTree(record);
    } else if (value instanceof Collection<?> elements) {
      ArrayNode array = NODES.arrayNode(elements.size());
      elements.forEach(element -> array.add(node(element)));
      return array;
    } else if (value instanceof Map<?, ?> entries) {
      Map<String, JsonNode> sorted = new TreeMap<>();
      entries.forEach((key, entry) -> sorted.put(key.toString(), node(entry)));
      return NODES.objectNode().setAll(sorted);
    } else if (value instanceof Number number) {
      return number(number);
    } else if (value instanceof Boolean truth) {
      return NODES.booleanNode(truth);
    } else if (value instanceof ByteBuffer buffer) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.duplicate().get(bytes);
      return NODES.binaryNode(bytes);
    }
    return NODES.textNode(value.toString());
  }

  private static JsonNode number(Number number) {
    if (!Double.isFinite(number.doubleValue())) {
      return NODES.nullNode();
    } else if (number instanceof Float single) {
      return NODES.numberNode(single);
    } else if (number instanceof Double real) {
      return NODES.numberNode(real);
    }
    return NODES.numberNode(number.longValue());
  }
}
