package io.medley.topology.sources.decode;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.time.Instant;
import java.util.List;

/** MongoDB's Extended JSON, which wraps a value in its type, as in {@code {"$oid": "59…"}}. */
final class ExtendedJson {
  private static final List<String> WRAPPERS =
      List.of(
          "$oid",
          "$uuid",
          "$symbol",
          "$numberInt",
          "$numberLong",
          "$numberDouble",
          "$numberDecimal");

  private ExtendedJson() {}

  /** The value without its wrappers, at any depth. It is changed in place. */
  static JsonNode plain(JsonNode value) {
    if (value instanceof ArrayNode array) {
      for (int i = 0; i < array.size(); i++) {
        array.set(i, plain(array.path(i)));
      }
    } else if (value instanceof ObjectNode object) {
      object.properties().forEach(field -> field.setValue(plain(field.getValue())));
      return unwrapped(object);
    }
    return value;
  }

  private static JsonNode unwrapped(JsonNode object) {
    if (object.has("$date")) {
      JsonNode date = object.path("$date");
      boolean isMillis = date.asText().matches("-?\\d{1,19}");
      return isMillis ? TextNode.valueOf(Instant.ofEpochMilli(date.asLong()).toString()) : date;
    } else if (object.has("$binary")) {
      JsonNode binary = object.path("$binary");
      return binary.isObject() ? binary.path("base64") : binary;
    }
    return WRAPPERS.stream().filter(object::has).findFirst().map(object::path).orElse(object);
  }
}
