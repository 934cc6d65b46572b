package io.medley.schemas.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.medley.schemas.Internal;
import io.medley.schemas.Records;
import io.medley.schemas.Text;
import java.net.URLEncoder;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SerializationException;

/**
 * A client of the Schema Registry's REST API, safe on any thread. It keeps no cache.
 *
 * <p>A call tries each URL in turn, and then again with backoff, up to {@code max.retries} times.
 * It throws {@link SerializationException} when the registry itself says no, and {@link
 * RegistryUnavailableException} when there is no such answer to be had.
 */
@Internal
public final class RegistryClient {
  private static final int MAX_REFERENCES = 100;
  private static final Pattern SCHEMA_CONTEXT = Pattern.compile(":\\.[^:]*:");

  private final List<RegistryServer> servers;
  private final boolean autoRegister;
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
    List<RegistrySettings.Server> urls = settings.servers();
    RegistryHttp http = new RegistryHttp(settings);
    servers = urls.stream().map(url -> new RegistryServer(url, http)).toList();
    autoRegister = settings.autoRegister();
    maxRetries = settings.number("max.retries");
    firstWaitMillis = settings.number("retries.wait.ms");
    longestWaitMillis = settings.number("retries.max.wait.ms");
  }

  /** Adds the schema to the subject unless it is there, and returns its id. */
  public int register(String subject, Schema schema) {
    return post(subjectPath(subject) + "/versions", schema, "registering under " + subject);
  }

  /**
   * Lets other producers register any schema for this topic's values, by giving their subject the
   * compatibility level {@code NONE}. A subject that has a level of its own is left as it is, and
   * so is a registry in which Medley may register nothing.
   */
  @Internal
  public void allowAnySchema(String topic) {
    if (autoRegister) {
      String subject = SchemaMark.Part.VALUE.subject(topic);
      withRetries(
          server ->
              server.putIfAbsent(
                  "/config/" + encoded(subject),
                  "{\"compatibility\":\"NONE\"}",
                  "setting the compatibility of " + subject));
    }
  }

  /** The id of a schema that the subject already has. */
  public int idOf(String subject, Schema schema) {
    return post(subjectPath(subject), schema, "looking up the schema under " + subject);
  }

  /** The schema with this id, in the registry's default context. */
  public Schema schema(int id) {
    return fetchById(id, "");
  }

  /**
   * The schema with this id, as a record under this subject means it. Each schema context counts
   * its ids for itself, and a registry may grant reading by subject.
   */
  public Schema schema(int id, String subject) {
    try {
      return fetchById(id, "?subject=" + encoded(subject));
    } catch (SerializationException underThatSubject) {
      // A producer may name its subjects after its records instead of the topic.
      return schema(id);
    }
  }

  /** The schema with this GUID. */
  public Schema schema(UUID guid) {
    return fetch(RegistryServer.BY_GUID + guid, "schema GUID " + guid);
  }

  private int post(String path, Schema schema, String what) {
    String body =
        JsonNodeFactory.instance
            .objectNode()
            .put("schema", Records.portableText(schema))
            .toString();
    return withRetries(server -> server.post(path, body, what)).path("id").asInt();
  }

  private Schema fetchById(int id, String query) {
    if (id < 0) {
      throw new SerializationException("schema id " + id + " is unknown to the registry");
    }
    return fetch(RegistryServer.BY_ID + id + query, "schema id " + id);
  }

  private Schema fetch(String path, String what) {
    // Registries hold schemas with names and defaults that Avro would refuse today. Neither bears
    // on how a record is encoded, and Confluent's deserializer passes over both.
    Schema.Parser lenient =
        new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
    return parse(withRetries(server -> server.fetch(path, what)), lenient, new HashSet<>(), what);
  }

  private Schema parse(JsonNode answer, Schema.Parser parser, Set<String> seen, String what) {
    String type = answer.path("schemaType").asText("AVRO");
    if (!type.equals("AVRO")) {
      throw new SerializationException(what + " is " + Text.quoted(type) + ", not Avro");
    }
    for (JsonNode reference : answer.path("references")) {
      String subject =
          inContextOf(answer.path("subject").asText(), reference.path("subject").asText());
      int version = reference.path("version").asInt();
      String path = subjectPath(subject) + "/versions/" + version + "?deleted=true";
      if (seen.size() > MAX_REFERENCES) {
        throw new SerializationException(what + " has over " + MAX_REFERENCES + " references");
      } else if (seen.add(path)) {
        JsonNode referenced = withRetries(server -> server.fetch(path, "a reference of " + what));
        parse(referenced, parser, seen, what);
      }
    }
    try {
      return parser.parse(answer.path("schema").asText());
    } catch (RuntimeException e) {
      throw new SerializationException(
          what + " is not valid Avro: " + Text.oneLine(String.valueOf(e.getMessage()), 200), e);
    }
  }

  /** A reference that names no context, such as {@code :.shop:}, is in that of its schema. */
  private static String inContextOf(String parent, String reference) {
    Matcher context = SCHEMA_CONTEXT.matcher(parent);
    boolean inherits = context.lookingAt() && !SCHEMA_CONTEXT.matcher(reference).lookingAt();
    return inherits ? context.group() + reference : reference;
  }

  private JsonNode withRetries(Function<RegistryServer, RegistryAnswer> request) {
    long wait = Math.min(firstWaitMillis, longestWaitMillis);
    for (long retry = 0; ; retry++) {
      try {
        return onAnyServer(request).body();
      } catch (RegistryUnavailableException e) {
        if (retry >= maxRetries) {
          throw e;
        }
      }
      try {
        Thread.sleep(ThreadLocalRandom.current().nextLong(wait / 2, wait + 1));
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
      wait = Math.min(2 * wait, longestWaitMillis);
    }
  }

  private RegistryAnswer onAnyServer(Function<RegistryServer, RegistryAnswer> request) {
    int first = preferred;
    for (int tried = 1; ; tried++) {
      int index = (first + tried - 1) % servers.size();
      try {
        RegistryAnswer answer = request.apply(servers.get(index));
        preferred = index;
        return answer;
      } catch (RegistryUnavailableException e) {
        if (tried == servers.size()) {
          throw e;
        }
      }
    }
  }

  private static String subjectPath(String subject) {
    return "/subjects/" + encoded(subject);
  }

  private static String encoded(String subject) {
    return URLEncoder.encode(subject, UTF_8).replace("+", "%20");
  }
}
