package io.medley.schemas.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.medley.schemas.Text;
import java.io.IOException;
import java.util.Set;

/**
 * What a registry, or something in front of it, answered.
 *
 * @param body the missing node if the answer was not JSON
 */
record RegistryAnswer(int status, JsonNode body) {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int SCHEMA_NOT_FOUND = 40403;
  private static final Set<Integer> ASK_AGAIN_LATER = Set.of(408, 429);
  private static final Set<Integer> NOT_LOGGED_IN = Set.of(401, 407);

  static RegistryAnswer of(int status, String body) {
    try {
      return new RegistryAnswer(status, JSON.readTree(body));
    } catch (IOException e) {
      return new RegistryAnswer(status, MissingNode.getInstance());
    }
  }

  boolean has(String field) {
    return status / 100 == 2 && body.hasNonNull(field);
  }

  /** The registry's own error code, or 0. */
  int code() {
    return body.path("error_code").asInt();
  }

  String message() {
    return Text.oneLine(body.path("message").asText(), 500);
  }

  boolean isSchemaNotFound() {
    return code() == SCHEMA_NOT_FOUND;
  }

  /** A no that would be given again, whether to this request or to this client. */
  boolean isRefusal() {
    return status / 100 == 4 && !ASK_AGAIN_LATER.contains(status);
  }

  /** A no that only a registry gives, and only because of what was asked. */
  boolean refusesTheRequest() {
    boolean fromRegistry =
        code() >= 10_000 || ((status == 409 || status == 422) && body.has("error_code"));
    return fromRegistry && isRefusal() && status != 403 && !NOT_LOGGED_IN.contains(status);
  }

  /** Whether the same answer would have come whatever was asked. */
  boolean isAboutTheServer() {
    return (status >= 500 && status != 501)
        || ASK_AGAIN_LATER.contains(status)
        || NOT_LOGGED_IN.contains(status);
  }
}
