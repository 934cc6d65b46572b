package io.medley.app.http;

import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.util.JavalinBindException;
import java.io.IOException;
import java.net.InetAddress;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * A web server that other sites' pages cannot use through a visitor's browser. It refuses
 * cross-origin writes and, on loopback, foreign Host headers, with a {@link ForbiddenResponse}.
 */
public final class LocalServer implements AutoCloseable {
  private static final long MAX_BODY_BYTES = 1 << 20;
  private static final Set<String> READS = Set.of("GET", "HEAD", "OPTIONS");
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");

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
    boolean loopback = InetAddress.getByName(host).isLoopbackAddress();
    Javalin javalin =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.startup.startupWatcherEnabled = false;
              config.http.maxRequestSize = MAX_BODY_BYTES;
              config.http.prefer405over404 = true;
              if (loopback) {
                config.routes.before(LocalServer::refuseForeignHost);
              }
              config.routes.before(LocalServer::refuseCrossOriginWrite);
              routes.accept(config.routes);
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

  @Override
  public void close() {
    javalin.stop();
  }

  // A page can point its own host name at loopback, and would then count as same-origin.
  private static void refuseForeignHost(Context request) {
    String host = request.header("Host");
    if (host != null && !LOOPBACK_HOST.matcher(host).matches()) {
      throw new ForbiddenResponse("The Host header must be localhost or a loopback address");
    }
  }

  private static void refuseCrossOriginWrite(Context request) {
    String origin = request.header("Origin");
    if (origin == null || READS.contains(request.req().getMethod())) {
      return;
    }
    if (!origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.header("Host"))) {
      throw new ForbiddenResponse("Writes from another origin are refused");
    }
  }
}
