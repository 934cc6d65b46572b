package io.medley.schemas.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** How to reach the registry, read from properties with Confluent's names. */
final class RegistrySettings {
  private static final String NAMESPACE = "schema.registry.";
  private static final String BASIC_SOURCE = "basic.auth.credentials.source";
  private static final String USER_INFO = "basic.auth.user.info";
  private static final String BEARER_SOURCE = "bearer.auth.credentials.source";
  private static final String TOKEN = "bearer.auth.token";
  private static final String AUTO_REGISTER = "auto.register.schemas";

  // URI finds no host in a name with an underscore, which Docker Compose's often have.
  private static final Pattern HOST_AND_PORT = Pattern.compile("([\\w.-]+|\\[.+])(:\\d{0,5})?");

  private static final Map<String, Long> DEFAULTS =
      Map.of(
          "http.connect.timeout.ms", 5_000L,
          "http.read.timeout.ms", 5_000L,
          "max.retries", 3L,
          "retries.wait.ms", 250L,
          "retries.max.wait.ms", 5_000L);

  /** One server. The URL holds no credentials, so that it can stand in messages. */
  record Server(String url, @Nullable String authorization) {
    @Override
    public String toString() {
      return url;
    }
  }

  private final Map<String, ?> config;

  RegistrySettings(Map<String, ?> config) {
    this.config = config;
  }

  List<Server> servers() {
    List<Server> servers = new ArrayList<>();
    for (URI url : urls()) {
      servers.add(new Server(withoutCredentials(url), authorization(url)));
    }
    if (servers.isEmpty()) {
      throw new ConfigException("schema.registry.url is not set; give it like http://host:8081");
    }
    return servers;
  }

  long number(String name) {
    String text = text(name);
    if (text != null && !text.matches("\\d{1,15}")) {
      throw new ConfigException(name, text, "it must be a whole number, 0 or more");
    }
    return text == null ? Objects.requireNonNull(DEFAULTS.get(name)) : Long.parseLong(text);
  }

  Duration timeout(String name) {
    return Duration.ofMillis(Math.min(Integer.MAX_VALUE, Math.max(1, number(name))));
  }

  boolean autoRegister() {
    String text = text(AUTO_REGISTER);
    return text == null
        || (Boolean) ConfigDef.parseType(AUTO_REGISTER, text, ConfigDef.Type.BOOLEAN);
  }

  /** Null where the JVM's own trust and key stores serve. */
  @Nullable SSLSocketFactory tlsSockets() {
    Map<String, Object> tls = new HashMap<>();
    config.forEach(
        (name, value) -> {
          if (name.startsWith(NAMESPACE + "ssl.")) {
            tls.put(name.substring(NAMESPACE.length()), value);
          }
        });
    if (tls.isEmpty()) {
      return null;
    }
    try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
      factory.configure(
          new AbstractConfig(new ConfigDef().withClientSslSupport(), tls, false).values());
      return factory.sslContext().getSocketFactory();
    }
  }

  /** The properties that make Confluent's client behave as the manual says of Medley's own. */
  Map<String, Object> forConfluent() {
    Map<String, Object> all = new HashMap<>(config);
    DEFAULTS.keySet().forEach(name -> set(all, name, String.valueOf(number(name))));
    set(all, AUTO_REGISTER, String.valueOf(autoRegister()));
    // Without this, it takes any host name once it is given a trust store.
    all.put(NAMESPACE + "ssl.endpoint.identification.algorithm", "https");

    // It sends no credentials unless their source is named, and refuses two sources.
    String basicSource = Objects.requireNonNullElse(text(BASIC_SOURCE), "URL");
    List<String> logins = urls().stream().map(this::userInfo).distinct().toList();
    if (text(TOKEN) != null || text(BEARER_SOURCE) != null) {
      set(all, BEARER_SOURCE, Objects.requireNonNullElse(text(BEARER_SOURCE), "STATIC_TOKEN"));
      set(all, BASIC_SOURCE, null);
    } else if (logins.size() > 1) {
      set(all, BASIC_SOURCE, basicSource);
    } else if (isKnownSource(basicSource) && logins.size() == 1 && logins.get(0) != null) {
      // It would log a password in a URL, and would not decode its percent signs.
      all.put(
          NAMESPACE + "url",
          urls().stream()
              .map(RegistrySettings::withoutCredentials)
              .collect(Collectors.joining(",")));
      set(all, BASIC_SOURCE, "USER_INFO");
      set(all, USER_INFO, logins.get(0));
    }
    return all;
  }

  /** Leaves the property under its short name alone; null removes it. */
  private static void set(Map<String, Object> properties, String name, @Nullable String value) {
    properties.remove(NAMESPACE + name);
    properties.compute(name, (unused, old) -> value);
  }

  private List<URI> urls() {
    return Stream.of(Objects.requireNonNullElse(text("url"), "").split(",", -1))
        .filter(url -> !url.isBlank())
        .map(url -> checked(url.strip()))
        .toList();
  }

  private static URI checked(String url) {
    try {
      URI uri = new URI(url);
      boolean http = "http".equals(uri.getScheme()) || "https".equals(uri.getScheme());
      if (!http || !HOST_AND_PORT.matcher(hostAndPort(uri)).matches()) {
        throw badUrl();
      }
      return uri;
    } catch (URISyntaxException e) {
      throw badUrl();
    }
  }

  private static String hostAndPort(URI url) {
    String authority = Objects.requireNonNullElse(url.getRawAuthority(), "");
    return authority.substring(authority.lastIndexOf('@') + 1);
  }

  private static String withoutCredentials(URI url) {
    return url.getScheme() + "://" + hostAndPort(url) + url.getRawPath().replaceFirst("/+$", "");
  }

  private @Nullable String authorization(URI url) {
    String token = text(TOKEN);
    if (token != null) {
      if (!token.matches("\\p{Graph}+")) {
        throw new ConfigException("bearer.auth.token must be printable ASCII without spaces");
      }
      return "Bearer " + token;
    }
    String source = text(BASIC_SOURCE);
    if (source != null && !isKnownSource(source)) {
      throw new ConfigException(BASIC_SOURCE, source, "use URL or USER_INFO");
    }
    String userInfo = userInfo(url);
    return userInfo == null
        ? null
        : "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
  }

  private static boolean isKnownSource(String source) {
    return source.equals("URL") || source.equals("USER_INFO");
  }

  private @Nullable String userInfo(URI url) {
    String given = "URL".equals(text(BASIC_SOURCE)) ? null : text(USER_INFO);
    int end = url.getAuthority().lastIndexOf('@');
    return given != null || end < 0 ? given : url.getAuthority().substring(0, end);
  }

  private @Nullable String text(String name) {
    Object value = config.get(NAMESPACE + name);
    value = value == null && !name.equals("url") ? config.get(name) : value;
    if (value instanceof Collection<?> values) {
      return values.stream().map(Object::toString).collect(Collectors.joining(","));
    }
    return value == null || value.toString().isBlank() ? null : value.toString().strip();
  }

  // The value may hold a password, so it is not repeated.
  private static ConfigException badUrl() {
    return new ConfigException(
        "schema.registry.url must be URLs like http://host:8081, with commas between them");
  }
}
