package io.medley.app.client;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.util.List;

/** One line of JSON about a feed, led by the parts of its key. */
final class KeyedJson {
  private static final List<String> PARTS = List.of("catalog", "feed", "user");

  // Plain JSON lets through characters that a terminal acts on.
  private static final ObjectWriter WRITER =
      new ObjectMapper().writer().with(JsonWriteFeature.ESCAPE_NON_ASCII);

  private KeyedJson() {}

  static String line(String key, ObjectNode fields) {
    ObjectNode line = fields.objectNode();
    String[] parts = key.split("/", PARTS.size());
    for (int i = 0; i < parts.length; i++) {
      line.put(PARTS.get(i), parts[i]);
    }
    line.setAll(fields);
    try {
      return WRITER.writeValueAsString(line);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
