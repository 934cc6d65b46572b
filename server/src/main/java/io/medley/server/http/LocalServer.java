package io.medley.server.http;

import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.HandlerType;
import io.javalin.router.Endpoint;
import io.javalin.util.JavalinBindException;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.http.UriCompliance.Violation;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.ServerConnector;

/**
 * A web server that other sites' pages cannot use through a visitor's browser. It refuses
 * cross-origin writes and foreign Host headers with a {@link ForbiddenResponse}.
 */
public final class LocalServer implements AutoCloseable {
  private static final long MAX_BODY_BYTES = 1 << 20;
  private static final Set<String> READS = Set.of("GET", "HEAD", "OPTIONS");
  private static final Pattern LOOPBACK_NAME =
      Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[::1]");
  private static final Pattern ADDRESS =
      Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[[\\da-f:.]+]");

  // The policy for every answer but the page itself: a browser may be sent to open, say, a
  // thumbnail.
  private static final String POLICY = "default-src 'none'; frame-ancestors 'none'; sandbox";

  // An id is any text, so an escaped slash, dot or percent sign is ordinary. No path names a file.
  private static final UriCompliance ANY_ID =
      UriCompliance.DEFAULT.with(
          "ANY_ID",
          Violation.AMBIGUOUS_PATH_SEPARATOR,
          Violation.AMBIGUOUS_PATH_SEGMENT,
          Violation.AMBIGUOUS_EMPTY_SEGMENT,
          Violation.AMBIGUOUS_PATH_PARAMETER,
          Violation.AMBIGUOUS_PATH_ENCODING,
          Violation.SUSPICIOUS_PATH_CHARACTERS,
          Violation.ILLEGAL_PATH_CHARACTERS);

  // Room for the longest key, with every character escaped.
  private static final int MAX_HEADER_BYTES = 32 << 10;

  private final Javalin javalin;
  private final String host;

  private LocalServer(Javalin javalin, String host) {
    this.javalin = javalin;
    this.host = host;
  }

  /**
   * Starts serving the routes.
   *
   * @param flag the option with which the user can choose another port
   */
  public static LocalServer start(String host, int port, String flag, Consumer<RoutesConfig> routes)
      throws IOException {
    return start(host, port, flag, Set.of(), config -> routes.accept(config.routes));
  }

  /**
   * Starts a server that is also known by these lower-case names; {@code *} stands for any.
   *
   * @param flag the option with which the user can choose another port
   */
  public static LocalServer start(
      String host, int port, String flag, Set<String> names, Consumer<JavalinConfig> setUp)
      throws IOException {
    boolean loopback = InetAddress.getByName(host).isLoopbackAddress();
    Javalin javalin =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.startup.startupWatcherEnabled = false;
              config.http.maxRequestSize = MAX_BODY_BYTES;
              config.http.prefer405over404 = true;
              config.http.compressionStrategy = CompressionStrategy.NONE;
              config.jetty.modifyHttpConfiguration(
                  http -> {
                    http.setUriCompliance(ANY_ID);
                    http.setRequestHeaderSize(MAX_HEADER_BYTES);
                  });
              config.routes.before(
                  request -> {
                    request
                        .header("X-Content-Type-Options", "nosniff")
                        .header("Cross-Origin-Resource-Policy", "same-origin")
                        .header("Content-Security-Policy", POLICY);
                    refuseForeignHost(request, loopback, names);
                    refuseCrossOriginWrite(request);
                  });
              setUp.accept(config);
              answerHeadAsGet(config);
            });
    try {
      return new LocalServer(javalin.start(host, port), host);
    } catch (JavalinBindException e) {
      throw Ports.unavailable(host, port, flag, e);
    }
  }

  /** Where the server listens, such as {@code http://127.0.0.1:8080}. */
  public String url() {
    return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + javalin.port();
  }

  /** Closes connections on which nothing has moved for so long; 0 never does. */
  public LocalServer closingIdleAfter(Duration timeout) {
    for (Connector connector : javalin.jettyServer().server().getConnectors()) {
      ((ServerConnector) connector).setIdleTimeout(timeout.toMillis());
    }
    return this;
  }

  /** The port that was taken. */
  public int port() {
    return javalin.port();
  }

  @Override
  public void close() {
    javalin.stop();
  }

  // Left to itself, Javalin answers every HEAD with 200, without running the route.
  private static void answerHeadAsGet(JavalinConfig config) {
    List<Endpoint> routes =
        config.unsafe.internalRouter.allHttpHandlers().stream()
            .map(route -> route.endpoint)
            .toList();
    Set<String> haveHead =
        routes.stream()
            .filter(route -> route.method.equals(HandlerType.HEAD))
            .map(route -> route.path)
            .collect(Collectors.toSet());
    routes.stream()
        .filter(route -> route.method.equals(HandlerType.GET) && !haveHead.contains(route.path))
        .forEach(route -> config.routes.head(route.path, route.handler));
  }

  // A page can point its own host name at this server, and would then count as same-origin. It
  // cannot do that with an IP address.
  private static void refuseForeignHost(Context request, boolean loopback, Set<String> names) {
    if (request.header("Host") == null) {
      return;
    }
    String name = request.req().getServerName().toLowerCase(Locale.ROOT);
    if (!LOOPBACK_NAME.matcher(name).matches()
        && !names.contains(name)
        && !names.contains("*")
        && (loopback || !ADDRESS.matcher(name).matches())) {
      throw new ForbiddenResponse(
          "The Host header must be localhost or this server's address"
              + (names.isEmpty() ? "" : ", or a name in http.allowed.hosts"),
          Map.of("header", "Host"));
    }
  }

  private static void refuseCrossOriginWrite(Context request) {
    String origin = request.header("Origin");
    if (origin == null || READS.contains(request.req().getMethod())) {
      return;
    }
    if (!origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.header("Host"))) {
      throw new ForbiddenResponse(
          "Writes from another origin are refused", Map.of("header", "Origin"));
    }
  }
}
