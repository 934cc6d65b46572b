package io.medley.schemas.codec;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.BadRecordException;
import io.medley.schemas.BadRecordException.Kind;
import io.medley.schemas.Internal;
import io.medley.schemas.Text;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** JSON as Kafka Connect's converter writes it: plain, or as a {@code payload} with its schema. */
@Internal
public final class ConnectJson {
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private ConnectJson() {}

  /** The JSON as it stands. */
  public static JsonNode parse(byte[] json) {
    try {
      return JSON.readTree(json);
    } catch (JsonProcessingException e) {
      throw BadRecordException.badJson(e);
    } catch (IOException e) {
      throw new BadRecordException(null, Kind.MALFORMED, "bad JSON: it is not UTF-8 text");
    }
  }

  public static boolean hasSchema(JsonNode json) {
    JsonNode schema = json.path("schema");
    return json.size() == 2 && json.has("payload") && (schema.isNull() || schema.has("type"));
  }

  /** The payload, with the {@link LogicalType}s of its schema applied. Plain JSON is its own. */
  public static JsonNode payload(JsonNode json) {
    return hasSchema(json) ? typed(json.path("payload"), json.path("schema"), null) : json;
  }

  private static JsonNode typed(JsonNode value, JsonNode schema, @Nullable String field) {
    if (value instanceof ObjectNode object) {
      for (JsonNode inner : schema.path("fields")) {
        String name = inner.path("field").asText();
        if (object.has(name)) {
          object.set(name, typed(object.path(name), inner, name));
        }
      }
      if (schema.has("values")) {
        object
            .properties()
            .forEach(
                entry -> entry.setValue(typed(entry.getValue(), schema.path("values"), field)));
      }
    } else if (value instanceof ArrayNode array) {
      for (int i = 0; i < array.size(); i++) {
        array.set(i, typed(array.path(i), schema.path("items"), field));
      }
    }
    if (!schema.has("name")) {
      return value;
    }
    try {
      String scale = schema.path("parameters").path("scale").asText("0");
      return LogicalType.named(schema.path("name").asText(), scale)
          .withDefault(schema.path("default").asText())
          .apply(value);
    } catch (IllegalArgumentException e) {
      String where = field == null ? "the payload" : Text.oneLine(field, 80);
      throw new BadRecordException(field, Kind.WRONG_TYPE, where + " " + e.getMessage());
    }
  }
}
