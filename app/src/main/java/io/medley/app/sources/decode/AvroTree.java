package io.medley.app.sources.decode;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;

/**
 * Reads Avro of any schema as a JSON tree, with its logical types in plain form. Avro's generic
 * reader has only process-wide limits, so a few bytes could make it fill the heap or the stack.
 */
final class AvroTree {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final int MOST_DEPTH = 32;
  private static final int UUID_BYTES = 16;

  private final ByteArrayInputStream bytes;
  private final Decoder in;

  // Nulls take no bytes, so the length of the input alone does not bound the work.
  private long valuesLeft;

  private AvroTree(byte[] avro, int start) {
    bytes = new ByteArrayInputStream(avro, start, avro.length - start);
    in = DecoderFactory.get().directBinaryDecoder(bytes, null);
    valuesLeft = 10_000 + 2L * avro.length;
  }

  static JsonNode read(Schema schema, byte[] avro, int start) {
    AvroTree reader = new AvroTree(avro, start);
    try {
      JsonNode tree = reader.value(schema, 0);
      if (reader.bytes.available() > 0) {
        throw new IOException(reader.bytes.available() + " bytes follow the end of the record");
      }
      return tree;
    } catch (EOFException e) {
      throw new IllegalArgumentException("bad Avro: it is cut short", e);
    } catch (IOException e) {
      throw new IllegalArgumentException("bad Avro: " + e.getMessage(), e);
    }
  }

  private JsonNode value(Schema schema, int depth) throws IOException {
    if (depth > MOST_DEPTH || --valuesLeft < 0) {
      throw new IOException("it is nested too deeply, or holds far more values than bytes");
    }
    JsonNode value =
        switch (schema.getType()) {
          case NULL -> NODES.nullNode();
          case BOOLEAN -> NODES.booleanNode(in.readBoolean());
          case INT -> NODES.numberNode(in.readInt());
          case LONG -> NODES.numberNode(in.readLong());
          case FLOAT -> NODES.numberNode(in.readFloat());
          case DOUBLE -> NODES.numberNode(in.readDouble());
          case STRING -> NODES.textNode(text());
          case BYTES -> NODES.binaryNode(bytes(in.readLong()));
          case FIXED -> fixed(schema);
          case ENUM -> NODES.textNode(choice(schema.getEnumSymbols()));
          case UNION -> value(choice(schema.getTypes()), depth);
          case RECORD -> record(schema, depth + 1);
          case ARRAY -> array(schema.getElementType(), depth + 1);
          case MAP -> map(schema.getValueType(), depth + 1);
        };
    return schema.hasProps()
        ? LogicalTypes.plain(logicalType(schema), scale(schema), value)
        : value;
  }

  /** Connect's Avro converters keep Debezium's types only in {@code connect.name}. */
  private static String logicalType(Schema schema) {
    String type = schema.getProp("logicalType");
    return type != null ? type : Objects.requireNonNullElse(schema.getProp("connect.name"), "");
  }

  private static int scale(Schema schema) {
    Object scale = schema.getObjectProp("scale");
    if (scale == null
        && schema.getObjectProp("connect.parameters") instanceof Map<?, ?> parameters) {
      scale = parameters.get("scale");
    }
    return scale == null ? 0 : NODES.textNode(scale.toString()).asInt();
  }

  private JsonNode fixed(Schema schema) throws IOException {
    byte[] value = bytes(schema.getFixedSize());
    if (value.length == UUID_BYTES && logicalType(schema).equals("uuid")) {
      ByteBuffer halves = ByteBuffer.wrap(value);
      return NODES.textNode(new UUID(halves.getLong(), halves.getLong()).toString());
    }
    return NODES.binaryNode(value);
  }

  private JsonNode record(Schema schema, int depth) throws IOException {
    ObjectNode record = NODES.objectNode();
    for (Schema.Field field : schema.getFields()) {
      record.set(field.name(), value(field.schema(), depth));
    }
    return record;
  }

  private JsonNode array(Schema element, int depth) throws IOException {
    ArrayNode array = NODES.arrayNode();
    for (long count = in.readArrayStart(); count > 0; count = in.arrayNext()) {
      for (long i = 0; i < count; i++) {
        array.add(value(element, depth));
      }
    }
    return array;
  }

  private JsonNode map(Schema entry, int depth) throws IOException {
    ObjectNode map = NODES.objectNode();
    for (long count = in.readMapStart(); count > 0; count = in.mapNext()) {
      for (long i = 0; i < count; i++) {
        map.set(text(), value(entry, depth));
      }
    }
    return map;
  }

  private <T> T choice(List<T> choices) throws IOException {
    int index = in.readInt();
    if (index < 0 || index >= choices.size()) {
      throw new IOException("it takes choice " + index + " of " + choices.size());
    }
    return choices.get(index);
  }

  private String text() throws IOException {
    return new String(bytes(in.readLong()), StandardCharsets.UTF_8);
  }

  private byte[] bytes(long length) throws IOException {
    if (length < 0 || length > bytes.available()) {
      throw new EOFException();
    }
    return bytes.readNBytes((int) length);
  }
}
