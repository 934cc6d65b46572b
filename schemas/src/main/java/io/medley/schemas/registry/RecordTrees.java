package io.medley.schemas.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.medley.schemas.BadRecordException;
import io.medley.schemas.Internal;
import io.medley.schemas.Key;
import io.medley.schemas.RecordSerde;
import io.medley.schemas.Text;
import io.medley.schemas.codec.AvroInput;
import io.medley.schemas.codec.AvroTree;
import io.medley.schemas.codec.ConnectJson;
import io.medley.schemas.registry.SchemaMark.Part;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Reads other producers' keys and values, of any schema, as JSON trees: Avro in any of its
 * framings, and JSON with or without Kafka Connect's schema. It is safe on any thread.
 *
 * <p>Logical types are applied. A decimal is a number. A date, a timestamp, a duration or a UUID is
 * its ISO text, such as {@code 2030-01-31T12:00:00Z}. Avro's bytes are a binary node; JSON's stay
 * Base64 text.
 *
 * <p>Bad bytes throw {@link IllegalArgumentException} or {@link SerializationException}; a registry
 * that gives no answer throws {@link RegistryUnavailableException}.
 */
@Internal
public final class RecordTrees {
  private final Map<String, ?> config;
  private @Nullable SchemaCache<AvroTree> readers;

  /** The registry's properties are first read when a key or a value is Avro. */
  public RecordTrees(Map<String, ?> config) {
    this.config = new HashMap<>(config);
  }

  /**
   * A record's value.
   *
   * @param schemaless whether it came without a schema, so that no logical type has been applied
   */
  public record Value(JsonNode tree, boolean schemaless) {}

  /** A value, which must be Avro or JSON. */
  public Value value(String topic, Headers headers, byte[] value) {
    if (Part.VALUE.isMarked(headers, value)) {
      return new Value(avro(Part.VALUE.mark(topic, headers, value), value), false);
    }
    JsonNode json = ConnectJson.parse(value);
    boolean schemaless = !ConnectJson.hasSchema(json) || json.path("schema").isNull();
    return new Value(ConnectJson.payload(json), schemaless);
  }

  /** A key. One that is not Avro, a JSON string or a JSON object is given as text. */
  public JsonNode key(String topic, Headers headers, byte[] key) {
    if (Part.KEY.isMarked(headers, key)) {
      return avro(Part.KEY.mark(topic, headers, key), key);
    }
    JsonNode json = key.length > 0 && (key[0] == '"' || key[0] == '{') ? jsonOrNull(key) : null;
    return json == null ? TextNode.valueOf(Key.text(key)) : ConnectJson.payload(json);
  }

  /**
   * The key of a record on one of Medley's own topics, as plain UTF-8. A converter may have written
   * it as a string, or as a struct of one string.
   */
  public byte @Nullable [] plainKey(String topic, Headers headers, byte @Nullable [] key) {
    if (key == null) {
      return null;
    }
    JsonNode tree = key(topic, headers, key);
    JsonNode only = tree.isObject() && tree.size() == 1 ? tree.elements().next() : tree;
    if (!only.isTextual()) {
      throw new IllegalArgumentException(
          "the key must be a string or a struct of one string, not "
              + Text.oneLine(tree.toString(), 80));
    }
    String text = only.asText();
    if (text.startsWith("Struct{") && text.endsWith("}")) {
      throw new IllegalArgumentException(
          "the key "
              + Text.quoted(text)
              + " is a struct that Connect's StringConverter has printed; extract its field, or use the JsonConverter");
    } else if (!text.isEmpty() && Character.isISOControl(text.charAt(0))) {
      throw new IllegalArgumentException(
          "the key "
              + Text.quoted(text)
              + " starts with a control character; an Avro key needs its schema id, in front or in the header "
              + Part.KEY.header);
    }
    return text.getBytes(UTF_8);
  }

  private static @Nullable JsonNode jsonOrNull(byte[] key) {
    try {
      return ConnectJson.parse(key);
    } catch (BadRecordException plainText) {
      return null;
    }
  }

  private JsonNode avro(SchemaMark mark, byte[] bytes) {
    try {
      return AvroInput.readAll(bytes, mark.avroStart(), readers().get(mark)::read);
    } catch (RegistryUnavailableException e) {
      // Another serde may log in to the registry in a way that Medley's own client never can.
      if (e.isRefusal() && !RecordSerde.pluggedClass(config).isEmpty()) {
        throw new SerializationException(
            "serde.class does not read this record, and " + e.getMessage(), e);
      }
      throw e;
    }
  }

  private synchronized SchemaCache<AvroTree> readers() {
    if (readers == null) {
      readers = new SchemaCache<>(new RegistryClient(config), AvroTree::new);
    }
    return readers;
  }
}
