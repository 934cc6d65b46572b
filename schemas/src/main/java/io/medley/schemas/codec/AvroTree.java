package io.medley.schemas.codec;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.BadRecordException.Kind;
import io.medley.schemas.Internal;
import java.util.IdentityHashMap;
import java.util.List;
import org.apache.avro.Schema;

/** Reads Avro of any one schema as a JSON tree, with its {@link LogicalType}s applied. */
@Internal
public final class AvroTree {
  private final Schema schema;

  // Filled once, and only read afterwards.
  private final IdentityHashMap<Schema, LogicalType> logicalTypes = new IdentityHashMap<>();

  public AvroTree(Schema schema) {
    this.schema = schema;
    findLogicalTypes(schema);
  }

  /** Whether this is how Kafka Connect writes a map whose keys are optional or not strings. */
  static boolean isListOfEntries(Schema schema) {
    if (schema.getType() != Schema.Type.ARRAY
        || schema.getElementType().getType() != Schema.Type.RECORD) {
      return false;
    }
    return schema.getElementType().getFields().stream()
        .map(Schema.Field::name)
        .toList()
        .equals(List.of("key", "value"));
  }

  public JsonNode read(AvroInput in) {
    return value(in, schema, 0);
  }

  private JsonNode value(AvroInput in, Schema type, int depth) {
    in.countValue(depth);
    JsonNode raw =
        switch (type.getType()) {
          case UNION -> value(in, type.getTypes().get(in.index(type.getTypes().size())), depth);
          case RECORD -> record(in, type, depth);
          case ARRAY -> {
            ArrayNode array = JsonNodeFactory.instance.arrayNode();
            in.forEachElement(() -> array.add(value(in, type.getElementType(), depth + 1)));
            yield array;
          }
          case MAP -> {
            ObjectNode map = JsonNodeFactory.instance.objectNode();
            in.forEachElement(
                () -> map.set(in.string(), value(in, type.getValueType(), depth + 1)));
            yield map;
          }
          default -> in.scalar(type);
        };
    LogicalType logical = logicalTypes.get(type);
    try {
      return logical == null ? raw : logical.apply(raw);
    } catch (IllegalArgumentException e) {
      throw in.bad(Kind.WRONG_TYPE, String.valueOf(e.getMessage()));
    }
  }

  private JsonNode record(AvroInput in, Schema type, int depth) {
    ObjectNode record = JsonNodeFactory.instance.objectNode();
    LogicalType logical = logicalTypes.get(type);
    // The parts of a value such as a decimal are not fields that a user would know.
    boolean named = logical == null || logical.meaning() != LogicalType.Meaning.OTHER;
    for (Schema.Field field : type.getFields()) {
      if (named) {
        in.startField(field.name());
      }
      record.set(field.name(), value(in, field.schema(), depth + 1));
    }
    return record;
  }

  private void findLogicalTypes(Schema type) {
    if (type.isUnion()) {
      type.getTypes().forEach(this::findLogicalTypes);
    } else if (logicalTypes.putIfAbsent(type, LogicalType.of(type)) == null) {
      switch (type.getType()) {
        case RECORD -> type.getFields().forEach(field -> findLogicalTypes(field.schema()));
        case ARRAY -> findLogicalTypes(type.getElementType());
        case MAP -> findLogicalTypes(type.getValueType());
        default -> {}
      }
    }
  }
}
