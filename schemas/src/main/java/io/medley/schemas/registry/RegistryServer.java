package io.medley.schemas.registry;

import io.medley.schemas.Durations;
import io.medley.schemas.Internal;
import io.medley.schemas.registry.RegistrySettings.Server;
import java.net.ConnectException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * One of the registry's URLs. It tells a no to the request, which is a {@link
 * SerializationException}, from an outage, which is a {@link RegistryUnavailableException}.
 *
 * <p>The answer alone does not always tell. Redpanda, Karapace and Apicurio have no route for GUIDs
 * and give a 404 like any proxy's; Redpanda with ACLs gives 403 for an id that does not exist. Such
 * an answer counts as a no if the server, asked something else, shows itself a working registry.
 */
@Internal
public final class RegistryServer {
  static final String BY_ID = "/schemas/ids/";
  static final String BY_GUID = "/schemas/guids/";

  /** How often in a row a schema may fail with HTTP 500 before the schema itself is suspected. */
  public static final int MOST_SERVER_ERRORS = 20;

  private final Server server;
  private final RegistryHttp http;
  private final Map<String, Integer> serverErrorsByPath = new ConcurrentHashMap<>();

  RegistryServer(Server server, RegistryHttp http) {
    this.server = server;
    this.http = http;
  }

  /** Sets what is at the path, unless something is there. */
  RegistryAnswer putIfAbsent(String path, String body, String what) {
    RegistryAnswer present = get(path);
    RegistryAnswer answer = present.status() == 404 ? send("PUT", path, body) : present;
    if (answer.status() == 200) {
      return answer;
    }
    throw answer.isRefusal() ? refused(answer, what) : unavailable(answer, what);
  }

  /** An answer that holds an {@code id}. */
  RegistryAnswer post(String path, String body, String what) {
    RegistryAnswer answer = send("POST", path, body);
    if (answer.has("id")) {
      return answer;
    }
    throw answer.refusesTheRequest() ? refused(answer, what) : unavailable(answer, what);
  }

  /** An answer that holds a {@code schema}. */
  RegistryAnswer fetch(String path, String what) {
    RegistryAnswer answer = get(path);
    boolean keepsFailing = countServerErrors(path, answer) > MOST_SERVER_ERRORS;
    if (answer.has("schema")) {
      return answer;
    }
    // Confluent's registry, before it had GUIDs, answered in its own way that it lacked the route.
    if (answer.isSchemaNotFound() || (answer.code() == 404 && path.startsWith(BY_GUID))) {
      throw unknown(what);
    }
    if (answer.refusesTheRequest()) {
      throw refused(answer, what);
    }
    boolean working =
        answer.isAboutTheServer()
            ? keepsFailing && looksUpIds()
            : listsSchemaTypes() || (path.startsWith(BY_GUID) && looksUpIds());
    if (!working) {
      throw unavailable(answer, what);
    }
    // The registry may have come back only after the first answer.
    RegistryAnswer again = get(path);
    if (again.has("schema")) {
      return again;
    }
    if (again.status() != answer.status()) {
      throw unavailable(again, what);
    }
    serverErrorsByPath.remove(path);
    throw again.status() == 404 ? unknown(what) : refused(again, what);
  }

  private int countServerErrors(String path, RegistryAnswer answer) {
    if (answer.status() == 500) {
      return serverErrorsByPath.merge(path, 1, Integer::sum);
    }
    serverErrorsByPath.remove(path);
    return 0;
  }

  /** This route needs no permission on any subject. */
  private boolean listsSchemaTypes() {
    RegistryAnswer answer = get("/schemas/types");
    return answer.status() == 200 && answer.body().isArray();
  }

  /**
   * Unlike the list of types, this needs the registry's own store. Redpanda reads the store before
   * it answers with the code 403.
   */
  private boolean looksUpIds() {
    RegistryAnswer answer = get(BY_ID + 1);
    return answer.has("schema") || answer.refusesTheRequest() || answer.code() == 403;
  }

  private RegistryAnswer get(String path) {
    return send("GET", path, null);
  }

  private RegistryAnswer send(String method, String path, @Nullable String body) {
    try {
      return http.send(server, method, path, body);
    } catch (TimeoutException e) {
      throw unavailable("did not answer in " + Durations.format(http.readTimeout()), false, e);
    } catch (ExecutionException e) {
      Throwable cause = e.getCause();
      String detail = cause instanceof ConnectException ? "" : " (" + cause + ")";
      throw unavailable("cannot be reached" + detail + "; check schema.registry.url", false, cause);
    }
  }

  private static SerializationException unknown(String what) {
    return new SerializationException(what + " is unknown to the registry");
  }

  private static SerializationException refused(RegistryAnswer answer, String what) {
    int code = answer.code() == 0 ? answer.status() : answer.code();
    String hint = answer.status() == 403 ? " (it does not exist, or Medley may not read it)" : "";
    return new SerializationException(
        what + " failed with registry error " + code + ": " + answer.message() + hint);
  }

  private RegistryUnavailableException unavailable(RegistryAnswer answer, String what) {
    int status = answer.status();
    String fault;
    if (status == 401 || status == 403) {
      fault =
          "refused access (%s %s) for %s; check basic.auth.user.info and that user's permissions"
              .formatted(status, answer.message(), what);
    } else {
      String detail = answer.code() == 0 ? ", not as a registry does" : ": " + answer.message();
      fault = "answered HTTP " + status + detail;
    }
    return unavailable(fault, answer.isRefusal(), null);
  }

  private RegistryUnavailableException unavailable(
      String fault, boolean refusal, @Nullable Throwable cause) {
    return new RegistryUnavailableException(
        "the schema registry at " + server + " " + fault, refusal, cause);
  }
}
