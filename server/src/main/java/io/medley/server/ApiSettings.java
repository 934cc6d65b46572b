package io.medley.server;

import io.medley.server.settings.Settings;
import io.medley.server.transport.Tokens;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.StreamsConfig;

/** The {@code http.*} settings, checked. */
public final class ApiSettings {
  final String host;
  final int port;
  final Tokens tokens;
  final Set<String> hostNames = new HashSet<>();
  final int maxBodyBytes;
  final int maxStreams;
  final int maxSolves;
  final Duration solveTimeout;
  final int recommendThreads;
  final Duration waitTimeout;
  final Duration idleTimeout;
  private final InetAddress address;

  /**
   * Opens nothing.
   *
   * @throws IllegalArgumentException naming a bad setting, also for an address beyond loopback
   *     without a token
   */
  public ApiSettings(Settings settings) {
    host = settings.text(Settings.HTTP_HOST);
    port = settings.port(Settings.HTTP_PORT);
    tokens = new Tokens(settings);
    maxBodyBytes = settings.number(Settings.HTTP_MAX_BODY_BYTES, 1_000, 1 << 30);
    maxStreams = settings.number(Settings.HTTP_MAX_STREAMS, 0, 100_000);
    maxSolves = settings.number(Settings.HTTP_MAX_SOLVES, 0, 1_000);
    solveTimeout = settings.duration(Settings.HTTP_SOLVE_TIMEOUT);
    recommendThreads =
        settings.has(Settings.HTTP_RECOMMEND_THREADS)
            ? settings.number(Settings.HTTP_RECOMMEND_THREADS, 1, 1_000)
            : Runtime.getRuntime().availableProcessors();
    waitTimeout = settings.duration(Settings.HTTP_WAIT_TIMEOUT);
    idleTimeout = settings.duration(Settings.HTTP_IDLE_TIMEOUT);
    try {
      address = InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException("http.host is not an address or a known name: " + host, e);
    }
    if (!address.isLoopbackAddress() && !tokens.areRequired()) {
      throw new IllegalArgumentException(
          "http.host is "
              + host
              + ", which other machines can reach, so it needs a token; set http.write.token,"
              + " http.read.token or both (MEDLEY_HTTP_WRITE_TOKEN, MEDLEY_HTTP_READ_TOKEN)");
    }
    String peers = Utils.getHost(settings.text(StreamsConfig.APPLICATION_SERVER_CONFIG));
    String names = String.join(",", host, settings.text(Settings.HTTP_ALLOWED_HOSTS));
    Arrays.stream((peers == null ? names : names + "," + peers).split(","))
        .map(name -> name.strip().toLowerCase(Locale.ROOT).replaceFirst("^([^:]+):\\d+$", "$1"))
        .filter(name -> !name.isEmpty())
        .forEach(hostNames::add);
  }

  /** Where other instances reach this one, unless {@code application.server} says otherwise. */
  String advertised(int boundPort) throws IOException {
    try {
      String name =
          address.isAnyLocalAddress() ? InetAddress.getLocalHost().getHostAddress() : host;
      return Utils.formatAddress(name, boundPort);
    } catch (UnknownHostException e) {
      throw new IOException(
          "this machine's own name does not resolve; set application.server to its HOST:PORT", e);
    }
  }
}
