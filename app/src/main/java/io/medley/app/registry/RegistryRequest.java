package io.medley.app.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.javalin.http.Context;
import java.io.IOException;
import org.apache.avro.Schema;

/** The parts of one request, each checked as it is asked for. */
record RegistryRequest(Context http) {
  private static final int MAX_SUBJECT_LENGTH = 1_000;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The subject in the path, or {@link Subjects#GLOBAL} on a route without one. */
  String subject() {
    String subject = http.pathParamMap().getOrDefault("subject", Subjects.GLOBAL);
    if (subject.length() > MAX_SUBJECT_LENGTH
        || subject.chars().anyMatch(Character::isISOControl)) {
      throw new RegistryError(
          RegistryError.INVALID_SUBJECT,
          "A subject has at most " + MAX_SUBJECT_LENGTH + " characters, and no control characters");
    }
    return subject;
  }

  int version() {
    String text = http.pathParam("version");
    if (text.equalsIgnoreCase("latest") || text.equals("-1")) {
      return Subjects.LATEST;
    }
    int version = positive(text);
    if (version == 0) {
      throw new RegistryError(
          RegistryError.INVALID_VERSION, "A version is a number from 1, or \"latest\"");
    }
    return version;
  }

  /** The id in the path; 0, which no schema has, when it is not a number. */
  int id() {
    return positive(http.pathParam("id"));
  }

  boolean flag(String name) {
    return Boolean.parseBoolean(http.queryParam(name));
  }

  Compatibility level() {
    return Compatibility.named(body().path("compatibility").asText());
  }

  Schema schema() {
    JsonNode body = body();
    if (body.hasNonNull("schemaType") && !body.path("schemaType").asText().equals("AVRO")) {
      throw invalidSchema("the embedded registry holds only AVRO schemas");
    }
    if (!body.path("references").isEmpty()) {
      throw invalidSchema("the embedded registry takes no references; write the types in place");
    }
    if (!body.path("schema").isTextual()) {
      throw invalidSchema("the field 'schema' must hold the schema as a string");
    }
    try {
      return new Schema.Parser().parse(body.path("schema").asText());
    } catch (RuntimeException e) {
      throw invalidSchema(String.valueOf(e.getMessage()));
    }
  }

  private JsonNode body() {
    try {
      return JSON.readTree(http.bodyAsBytes());
    } catch (IOException e) {
      throw new RegistryError(400, "The body is not JSON");
    }
  }

  private static int positive(String text) {
    try {
      return Math.max(0, Integer.parseInt(text));
    } catch (NumberFormatException e) {
      return 0;
    }
  }

  private static RegistryError invalidSchema(String why) {
    return new RegistryError(RegistryError.INVALID_SCHEMA, "Invalid schema: " + why);
  }
}
