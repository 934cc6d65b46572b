package io.medley.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** How to reach the registry, read from properties with Confluent's names. */
final class RegistrySettings {
  private static final String NAMESPACE = "schema.registry.";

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
    String urls = text("url");
    for (String url : (urls == null ? "" : urls).split(",", -1)) {
      if (!url.isBlank()) {
        servers.add(server(url.strip()));
      }
    }
    if (servers.isEmpty()) {
      throw new ConfigException("schema.registry.url is not set; give it like http://host:8081");
    }
    return servers;
  }

  long number(String name, long otherwise) {
    String text = text(name);
    if (text != null && !text.matches("\\d{1,15}")) {
      throw new ConfigException(name, text, "it must be a whole number, 0 or more");
    }
    return text == null ? otherwise : Long.parseLong(text);
  }

  Duration timeout(String name) {
    return Duration.ofMillis(Math.max(1, number(name, 5_000)));
  }

  boolean autoRegister() {
    String text = text("auto.register.schemas");
    return text == null
        || (Boolean) ConfigDef.parseType("auto.register.schemas", text, ConfigDef.Type.BOOLEAN);
  }

  HttpClient httpClient() {
    HttpClient.Builder client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(timeout("http.connect.timeout.ms"));
    Map<String, Object> tls = new HashMap<>();
    config.forEach(
        (name, value) -> {
          if (name.startsWith(NAMESPACE + "ssl.")) {
            tls.put(name.substring(NAMESPACE.length()), value);
          }
        });
    if (!tls.isEmpty()) {
      try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
        factory.configure(
            new AbstractConfig(new ConfigDef().withClientSslSupport(), tls, false).values());
        client.sslContext(factory.sslContext());
      }
    }
    return client.build();
  }

  private Server server(String url) {
    try {
      URI uri = new URI(url);
      String scheme = uri.getScheme();
      if (uri.getHost() == null || !("http".equals(scheme) || "https".equals(scheme))) {
        throw badUrl();
      }
      String port = uri.getPort() < 0 ? "" : ":" + uri.getPort();
      String path = uri.getRawPath().replaceFirst("/+$", "");
      return new Server(scheme + "://" + uri.getHost() + port + path, authorization(uri));
    } catch (URISyntaxException e) {
      throw badUrl();
    }
  }

  private @Nullable String authorization(URI uri) {
    String token = text("bearer.auth.token");
    if (token != null) {
      if (!token.matches("\\p{Graph}+")) {
        throw new ConfigException("bearer.auth.token must be printable ASCII without spaces");
      }
      return "Bearer " + token;
    }
    String source = text("basic.auth.credentials.source");
    if (source != null && !source.equals("URL") && !source.equals("USER_INFO")) {
      throw new ConfigException("basic.auth.credentials.source", source, "use URL or USER_INFO");
    }
    String userInfo = "URL".equals(source) ? null : text("basic.auth.user.info");
    userInfo = userInfo == null ? uri.getUserInfo() : userInfo;
    return userInfo == null
        ? null
        : "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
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
