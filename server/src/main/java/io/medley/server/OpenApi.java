package io.medley.server;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.Impression;
import io.medley.schemas.Item;
import io.medley.schemas.Records;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.AttributeValues;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.transport.Call;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import org.apache.avro.Schema;

/** The API's description: the routes from a resource, and the records from their Avro schemas. */
public final class OpenApi {
  private static final String SCHEMAS = "#/components/schemas/";

  private OpenApi() {}

  public static byte[] document() {
    try (InputStream routes = OpenApi.class.getResourceAsStream("openapi.json")) {
      JsonNode document = Call.JSON.readTree(Objects.requireNonNull(routes));
      ObjectNode schemas = document.withObject("/components/schemas");
      for (Schema record :
          List.of(
              Item.getClassSchema(),
              Feed.getClassSchema(),
              Feedback.getClassSchema(),
              Impression.getClassSchema(),
              CatalogSettings.getClassSchema(),
              Selection.getClassSchema())) {
        schemas.set(record.getName(), describe(record));
      }
      document
          .path("paths")
          .findValues("requestBody")
          .forEach(body -> useInputForms(body, schemas));
      return Call.bytes(document);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Has a part of a request refer to copies of the schemas that state no defaults. Generators take
   * a field with a default for one that is always there, which holds only in an answer.
   */
  private static void useInputForms(JsonNode part, ObjectNode schemas) {
    for (JsonNode reference : part.findParents("$ref")) {
      String target = reference.path("$ref").asText();
      String name = target.substring(SCHEMAS.length()).split("/", 2)[0];
      String input = name + "Input";
      ((ObjectNode) reference).put("$ref", target.replace(SCHEMAS + name, SCHEMAS + input));
      if (!schemas.has(input)) {
        JsonNode copy = schemas.path(name).deepCopy();
        schemas.set(input, copy);
        copy.findParents("default").forEach(field -> ((ObjectNode) field).remove("default"));
        useInputForms(copy, schemas);
      }
    }
  }

  private static ObjectNode describe(Schema schema) throws IOException {
    ObjectNode node = Call.JSON.createObjectNode();
    if (AttributeValues.isValue(schema)) {
      List.of("boolean", "number", "string", "array").forEach(node.putArray("type")::add);
      node.putObject("items").put("type", "string");
      return node;
    }
    switch (schema.getType()) {
      case RECORD -> describeRecord(schema, node);
      case UNION -> {
        node = describe(Records.withoutNull(schema));
        node.set("type", node.arrayNode().add(node.get("type")).add("null"));
      }
      case ARRAY -> node.put("type", "array").set("items", describe(schema.getElementType()));
      case MAP ->
          node.put("type", "object").set("additionalProperties", describe(schema.getValueType()));
      case ENUM ->
          schema.getEnumSymbols().forEach(node.put("type", "string").putArray("enum")::add);
      case BYTES -> node.put("type", "string").put("contentEncoding", "base64");
      case INT -> node.put("type", "integer").put("format", "int32");
      case LONG -> node.put("type", "integer").put("format", "int64");
      case FLOAT, DOUBLE -> node.put("type", "number").put("format", schema.getName());
      default -> node.put("type", schema.getName());
    }
    return node;
  }

  private static void describeRecord(Schema schema, ObjectNode node) throws IOException {
    node.put("type", "object").put("description", schema.getDoc());
    ObjectNode properties = node.putObject("properties");
    ArrayNode required = node.putArray("required");
    JsonNode written = Call.JSON.readTree(schema.toString()).path("fields");
    for (Schema.Field field : schema.getFields()) {
      ObjectNode property = describe(field.schema()).put("description", field.doc());
      if (RecordJson.holdsObjects(field)) {
        property.putObject("additionalProperties").put("type", "object");
      }
      if (field.hasDefaultValue()) {
        property.set("default", written.path(field.pos()).get("default"));
      } else {
        required.add(field.name());
      }
      properties.set(field.name(), property);
    }
  }
}
