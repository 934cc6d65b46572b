package io.medley.app.sources.decode;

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
import java.io.IOException;

/** Reads plain JSON, or the {@code schema} and {@code payload} that Connect's converter writes. */
final class ConnectJson {
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private ConnectJson() {}

  /** The payload, with its logical types in plain form. */
  static JsonNode read(byte[] bytes) {
    JsonNode tree;
    try {
      tree = JSON.readTree(bytes);
    } catch (JsonProcessingException e) {
      throw BadRecordException.badJson(e);
    } catch (IOException e) {
      throw new IllegalArgumentException("it is neither JSON nor Avro with a schema id", e);
    }
    boolean wrapped = tree.size() == 2 && tree.has("payload") && tree.has("schema");
    return wrapped ? plain(tree.path("schema"), tree.path("payload")) : tree;
  }

  private static JsonNode plain(JsonNode schema, JsonNode value) {
    if (value instanceof ObjectNode struct) {
      for (JsonNode field : schema.path("fields")) {
        String name = field.path("field").asText();
        if (struct.has(name)) {
          struct.set(name, plain(field, struct.path(name)));
        }
      }
    } else if (value instanceof ArrayNode array) {
      for (int i = 0; i < array.size(); i++) {
        array.set(i, plain(schema.path("items"), array.path(i)));
      }
    }
    int scale = schema.path("parameters").path("scale").asInt();
    return LogicalTypes.plain(schema.path("name").asText(), scale, value);
  }
}
