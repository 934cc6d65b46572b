package io.medley.schemas.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.registry.RegistrySettings.Server;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** Sends one request to a registry. Java's newer HTTP client takes no host with an underscore. */
final class RegistryHttp {
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";

  private final Duration connectTimeout;
  private final Duration readTimeout;
  private final @Nullable SSLSocketFactory tlsSockets;

  RegistryHttp(RegistrySettings settings) {
    connectTimeout = settings.timeout("http.connect.timeout.ms");
    readTimeout = settings.timeout("http.read.timeout.ms");
    tlsSockets = settings.tlsSockets();
  }

  Duration readTimeout() {
    return readTimeout;
  }

  /** A thread of its own lets the caller be interrupted, and bounds an answer that trickles in. */
  RegistryAnswer send(Server server, String method, String path, @Nullable String body)
      throws ExecutionException, TimeoutException {
    FutureTask<RegistryAnswer> pending =
        new FutureTask<>(() -> exchange(server, method, path, body));
    Thread caller = new Thread(pending, "medley-registry-request");
    caller.setDaemon(true);
    caller.start();
    try {
      return pending.get(readTimeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  private RegistryAnswer exchange(Server server, String method, String path, @Nullable String body)
      throws IOException {
    HttpURLConnection http =
        (HttpURLConnection) URI.create(server.url() + path).toURL().openConnection();
    if (tlsSockets != null && http instanceof HttpsURLConnection https) {
      https.setSSLSocketFactory(tlsSockets);
    }
    http.setConnectTimeout((int) connectTimeout.toMillis());
    // This only frees the thread, after its caller has given up.
    http.setReadTimeout((int) Math.min(Integer.MAX_VALUE, readTimeout.plusSeconds(1).toMillis()));
    http.setInstanceFollowRedirects(false);
    http.setRequestMethod(method);
    http.setRequestProperty("Accept", MEDIA_TYPE + ", application/json");
    if (server.authorization() != null) {
      http.setRequestProperty("Authorization", server.authorization());
    }
    if (body != null) {
      http.setRequestProperty("Content-Type", MEDIA_TYPE);
      http.setDoOutput(true);
      try (OutputStream out = http.getOutputStream()) {
        out.write(body.getBytes(UTF_8));
      }
    }
    int status = http.getResponseCode();
    try (InputStream in = status < 400 ? http.getInputStream() : http.getErrorStream()) {
      return RegistryAnswer.of(status, in == null ? "" : new String(in.readAllBytes(), UTF_8));
    }
  }
}
