package io.medley.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.medley.schemas.RegistrySettings.Server;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * A client of the Schema Registry's REST API, safe on any thread. It keeps no cache.
 *
 * <p>A call tries each URL in turn, and then again with backoff, up to {@code max.retries} times.
 * It throws {@link SerializationException} when the registry itself says no, and {@link
 * RegistryUnavailableException} when there is no such answer to be had.
 */
public final class RegistryClient {
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final String BY_GUID = "/schemas/guids/";
  private static final Set<Integer> NOT_ABOUT_THE_REQUEST = Set.of(401, 403, 407, 408, 429);
  private static final int MAX_REFERENCES = 100;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final List<Server> servers;
  private final HttpClient http;
  private final Duration readTimeout;
  private final long maxRetries;
  private final long firstWaitMillis;
  private final long longestWaitMillis;
  private volatile int preferred;

  /**
   * Reads {@code schema.registry.url} and the properties that go with it; nothing is sent yet.
   *
   * @throws org.apache.kafka.common.config.ConfigException naming a bad property
   */
  public RegistryClient(Map<String, ?> config) {
    RegistrySettings settings = new RegistrySettings(config);
    servers = settings.servers();
    http = settings.httpClient();
    readTimeout = settings.timeout("http.read.timeout.ms");
    maxRetries = settings.number("max.retries", 3);
    firstWaitMillis = settings.number("retries.wait.ms", 250);
    longestWaitMillis = settings.number("retries.max.wait.ms", 5_000);
  }

  /** Adds the schema to the subject unless it is there, and returns its id. */
  public int register(String subject, Schema schema) {
    return post(subjectPath(subject) + "/versions", schema, "registering under " + subject);
  }

  /** The id of a schema that the subject already has. */
  public int idOf(String subject, Schema schema) {
    return post(subjectPath(subject), schema, "looking up the schema under " + subject);
  }

  /** The schema with this id. */
  public Schema schema(int id) {
    if (id < 0) {
      throw new SerializationException("schema id " + id + " is unknown to the registry");
    }
    return fetch("/schemas/ids/" + id, "schema id " + id);
  }

  /** The schema with this GUID. */
  public Schema schema(UUID guid) {
    return fetch(BY_GUID + guid, "schema GUID " + guid);
  }

  private int post(String path, Schema schema, String what) {
    String body = JSON.createObjectNode().put("schema", Records.portableText(schema)).toString();
    return call(path, body, "id", what).path("id").asInt();
  }

  private Schema fetch(String path, String what) {
    return parse(call(path, null, "schema", what), new Schema.Parser(), new HashSet<>(), what);
  }

  private Schema parse(JsonNode answer, Schema.Parser parser, Set<String> seen, String what) {
    String type = answer.path("schemaType").asText("AVRO");
    if (!type.equals("AVRO")) {
      throw new SerializationException(what + " is " + Text.quoted(type) + ", not Avro");
    }
    for (JsonNode reference : answer.path("references")) {
      String subject = subjectPath(reference.path("subject").asText());
      String path = subject + "/versions/" + reference.path("version").asInt() + "?deleted=true";
      if (seen.size() > MAX_REFERENCES) {
        throw new SerializationException(what + " has over " + MAX_REFERENCES + " references");
      } else if (seen.add(path)) {
        parse(call(path, null, "schema", "a reference of " + what), parser, seen, what);
      }
    }
    try {
      return parser.parse(answer.path("schema").asText());
    } catch (RuntimeException e) {
      throw new SerializationException(
          what + " is not valid Avro: " + Text.oneLine(String.valueOf(e.getMessage()), 200), e);
    }
  }

  private JsonNode call(String path, @Nullable String body, String wanted, String what) {
    try {
      long wait = Math.min(firstWaitMillis, longestWaitMillis);
      for (long retry = 0; ; retry++) {
        try {
          return callAnyServer(path, body, wanted, what);
        } catch (RegistryUnavailableException e) {
          if (retry >= maxRetries) {
            throw e;
          }
        }
        Thread.sleep(ThreadLocalRandom.current().nextLong(wait / 2, wait + 1));
        wait = Math.min(2 * wait, longestWaitMillis);
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  private JsonNode callAnyServer(String path, @Nullable String body, String wanted, String what)
      throws InterruptedException {
    int first = preferred;
    for (int tried = 1; ; tried++) {
      int index = (first + tried - 1) % servers.size();
      try {
        Server server = servers.get(index);
        JsonNode answer = judge(server, send(server, path, body), path, wanted, what);
        preferred = index;
        return answer;
      } catch (RegistryUnavailableException e) {
        if (tried == servers.size()) {
          throw e;
        }
      }
    }
  }

  private HttpResponse<String> send(Server server, String path, @Nullable String body)
      throws InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(server.url() + path))
            .header("Accept", MEDIA_TYPE + ", application/json");
    if (server.authorization() != null) {
      request.header("Authorization", server.authorization());
    }
    if (body != null) {
      request.header("Content-Type", MEDIA_TYPE).POST(HttpRequest.BodyPublishers.ofString(body));
    }
    // The request's own timeout ends with the headers; this one covers a stalled body too.
    // Not sendAsync, which answers through the common pool and so waits for whatever fills that.
    FutureTask<HttpResponse<String>> response =
        new FutureTask<>(() -> http.send(request.build(), HttpResponse.BodyHandlers.ofString()));
    Thread caller = new Thread(response, "medley-registry-request");
    caller.setDaemon(true);
    caller.start();
    try {
      return response.get(readTimeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      throw unavailable(server, "did not answer in " + Durations.format(readTimeout), e);
    } catch (ExecutionException e) {
      Throwable cause = e.getCause();
      String detail = cause instanceof ConnectException ? "" : " (" + cause + ")";
      throw unavailable(
          server, "cannot be reached" + detail + "; check schema.registry.url", cause);
    } finally {
      response.cancel(true);
    }
  }

  private static JsonNode judge(
      Server server, HttpResponse<String> response, String path, String wanted, String what) {
    int status = response.statusCode();
    JsonNode answer = json(response.body());
    if (status / 100 == 2 && answer.hasNonNull(wanted)) {
      return answer;
    }
    int code = answer.path("error_code").asInt();
    String said = Text.oneLine(answer.path("message").asText(), 500);
    // A registry too old for GUIDs lacks the route; for any other, a bare 404 means a wrong URL.
    if (code == 40403 ? path.startsWith("/schemas/") : code == 404 && path.startsWith(BY_GUID)) {
      throw new SerializationException(what + " is unknown to the registry");
    }
    boolean refusal = status / 100 == 4 && !NOT_ABOUT_THE_REQUEST.contains(status);
    if (refusal && (code >= 10_000 || code == 409 || code == 422)) {
      throw new SerializationException(what + " failed with registry error " + code + ": " + said);
    }
    if (status == 401 || status == 403) {
      throw unavailable(
          server, "refused access (" + status + "); check basic.auth.user.info", null);
    }
    String detail = code == 0 ? ", not as a registry does" : ": " + said;
    throw unavailable(server, "answered HTTP " + status + detail, null);
  }

  private static JsonNode json(String body) {
    try {
      return JSON.readTree(body);
    } catch (IOException e) {
      return MissingNode.getInstance();
    }
  }

  private static RegistryUnavailableException unavailable(
      Server server, String fault, @Nullable Throwable cause) {
    return new RegistryUnavailableException(
        "the schema registry at " + server + " " + fault, cause);
  }

  private static String subjectPath(String subject) {
    return "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20");
  }
}
