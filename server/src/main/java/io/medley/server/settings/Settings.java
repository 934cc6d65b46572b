package io.medley.server.settings;

import io.medley.schemas.Durations;
import io.medley.schemas.Topics;
import io.medley.solvers.Internal;
import io.medley.tables.Printable;
import io.medley.topology.TopologySettings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.jspecify.annotations.Nullable;

/**
 * The settings of one command: options over {@code MEDLEY_*} variables over the file. A bad one is
 * an {@link IllegalArgumentException} that names it.
 */
public final class Settings {
  public static final String BOOTSTRAP_SERVERS = "bootstrap.servers";
  public static final String REGISTRY_URL = "schema.registry.url";
  public static final String DATA_DIR = "data.dir";
  public static final String KAFKA_PORT = "kafka.port";
  public static final String REGISTRY_PORT = "registry.port";
  public static final String HTTP_PORT = "http.port";
  public static final String HTTP_HOST = "http.host";
  public static final String HTTP_READ_TOKEN = "http.read.token";
  public static final String HTTP_WRITE_TOKEN = "http.write.token";
  public static final String HTTP_ALLOWED_HOSTS = "http.allowed.hosts";
  public static final String HTTP_MAX_BODY_BYTES = "http.max.body.bytes";
  public static final String HTTP_MAX_STREAMS = "http.max.streams";
  public static final String HTTP_MAX_SOLVES = "http.max.solves";
  public static final String HTTP_RECOMMEND_THREADS = "http.recommend.threads";
  public static final String HTTP_IDLE_TIMEOUT = "http.idle.timeout";
  public static final String HTTP_WAIT_TIMEOUT = "http.wait.timeout";
  public static final String HTTP_SOLVE_TIMEOUT = "http.solve.timeout";
  public static final String CONNECT_TIMEOUT = "connect.timeout";
  public static final String READY_MAX_STALL = "ready.max.stall";

  /** Starts a setting of a source, as in {@code source.products.topic}. */
  @Internal public static final String SOURCE = "source.";

  /** Starts a property of the embedded broker. */
  static final String BROKER = "broker.";

  /** Starts a property that goes, unchecked and without the prefix, to Kafka and the serde. */
  static final String CUSTOM = "custom.";

  private static final Map<String, String> DEFAULTS =
      Map.ofEntries(
          Map.entry(DATA_DIR, "medley-data"),
          Map.entry(KAFKA_PORT, "9092"),
          Map.entry(REGISTRY_PORT, "8081"),
          Map.entry(HTTP_PORT, "8080"),
          Map.entry(HTTP_HOST, "127.0.0.1"),
          Map.entry(HTTP_READ_TOKEN, ""),
          Map.entry(HTTP_WRITE_TOKEN, ""),
          Map.entry(HTTP_ALLOWED_HOSTS, ""),
          Map.entry(HTTP_MAX_BODY_BYTES, "8388608"),
          Map.entry(HTTP_MAX_STREAMS, "256"),
          Map.entry(HTTP_MAX_SOLVES, "2"),
          Map.entry(HTTP_RECOMMEND_THREADS, ""),
          Map.entry(HTTP_IDLE_TIMEOUT, "75s"),
          Map.entry(HTTP_WAIT_TIMEOUT, "10s"),
          Map.entry(HTTP_SOLVE_TIMEOUT, "10s"),
          Map.entry(READY_MAX_STALL, "15s"),
          Map.entry(CONNECT_TIMEOUT, "10s"));

  static final Set<String> OWN = DEFAULTS.keySet();

  private final Map<String, String> values;

  private Settings(Map<String, String> values) {
    this.values = Map.copyOf(values);
  }

  /** The defaults alone. */
  public static Settings defaults() {
    return new Settings(DEFAULTS);
  }

  /** Reads the file, if there is one, and the variables. An empty variable unsets its setting. */
  public static Settings load(@Nullable Path file, Map<String, String> variables)
      throws IOException {
    Map<String, String> given = new HashMap<>();
    if (file != null) {
      given.putAll(SettingsReader.file(file));
    }
    SettingsReader.environment(variables)
        .forEach((name, value) -> given.compute(name, (n, old) -> value.isEmpty() ? null : value));
    Map<String, String> values = new HashMap<>(DEFAULTS);
    // Kafka fills in what config.providers name; done here, the registry client gets that too.
    values.putAll(new AbstractConfig(new ConfigDef(), given, false).originalsStrings());
    values.forEach(Settings::checkLogin);
    return new Settings(values);
  }

  /** These settings with one replaced; null replaces nothing. */
  public Settings with(String name, @Nullable Object value) {
    Map<String, String> changed = new HashMap<>(values);
    if (value != null) {
      changed.put(name, value.toString());
    }
    return new Settings(changed);
  }

  /** Whether the setting has a value. */
  public boolean has(String name) {
    return !text(name).isEmpty();
  }

  /** The value, or empty text. */
  public String text(String name) {
    return values.getOrDefault(name, "").strip();
  }

  /** The value as a port number. */
  public int port(String name) {
    String text = text(name);
    if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > 65_535) {
      throw new IllegalArgumentException(
          name + " must be a port from 0 to 65535, not " + Printable.quoted(text));
    }
    return Integer.parseInt(text);
  }

  /** The value as a whole number in this range. */
  public int number(String name, int least, int most) {
    String text = text(name);
    long value = text.matches("\\d{1,18}") ? Long.parseLong(text) : -1;
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          "%s must be a whole number from %s to %s, not %s"
              .formatted(name, least, most, Printable.quoted(text)));
    }
    return (int) value;
  }

  /** How long to wait for Kafka's first answer. */
  public Duration connectTimeout() {
    return duration(CONNECT_TIMEOUT);
  }

  /** The value as a length of time. */
  public Duration duration(String name) {
    try {
      return Durations.parse(text(name));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(name + " " + e.getMessage(), e);
    }
  }

  /** The names of the topics. */
  public Topics topics() {
    return topology().topics();
  }

  /** What the topology is built from. */
  public TopologySettings topology() {
    return TopologySettings.from(passedThrough());
  }

  /** The names of the sources that have any setting, sorted. */
  @Internal
  public Set<String> sourceNames() {
    Set<String> names = new TreeSet<>();
    under(SOURCE).keySet().forEach(name -> names.add(name.split("\\.", -1)[0]));
    return names;
  }

  /** The properties of the embedded broker. */
  public Map<String, String> broker() {
    return under(BROKER);
  }

  /** A copy of all that is meant for the topology, Kafka's clients or the serde. */
  public Map<String, Object> passedThrough() {
    Map<String, Object> others = new HashMap<>(values);
    others
        .keySet()
        .removeIf(name -> OWN.contains(name) || name.startsWith(BROKER) || name.startsWith(CUSTOM));
    others.keySet().removeIf(name -> name.startsWith(SOURCE));
    others.putAll(under(CUSTOM));
    return others;
  }

  /** The properties of a {@code producer}, {@code consumer} or {@code admin} client. */
  public Map<String, Object> client(String kind) {
    Map<String, Object> properties = passedThrough();
    properties.putAll(under(kind + "."));
    properties.putIfAbsent("enable.metrics.push", false);
    // These identify the service's own clients, which a command must not displace.
    properties
        .keySet()
        .removeIf(name -> name.startsWith("group.") || name.equals("transactional.id"));
    return properties;
  }

  /**
   * The properties of a consumer that reads committed records from the start, outside any group.
   */
  public Map<String, Object> reader() {
    Map<String, Object> properties = client("consumer");
    properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    properties.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    properties.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    return properties;
  }

  private Map<String, String> under(String prefix) {
    Map<String, String> found = new HashMap<>();
    values.forEach(
        (name, value) -> {
          if (name.startsWith(prefix)) {
            found.put(name.substring(prefix.length()), value);
          }
        });
    return found;
  }

  // Kafka's own message for a syntax error quotes the word that it stopped at, often the password.
  @SuppressWarnings("UnusedException")
  private static void checkLogin(String name, String value) {
    if (!name.endsWith(SaslConfigs.SASL_JAAS_CONFIG)) {
      return;
    }
    try {
      JaasContext.loadClientContext(Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(value)));
    } catch (RuntimeException e) {
      throw new IllegalArgumentException(
          name
              + " must name one login module that Kafka allows, as in: some.LoginModule required"
              + " username=\"...\" password=\"...\";");
    }
  }
}
