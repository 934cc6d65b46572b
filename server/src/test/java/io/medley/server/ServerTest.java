package io.medley.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.medley.server.http.HealthRoutes;
import io.medley.server.http.LocalServer;
import io.medley.server.settings.Settings;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The server by itself, as it is before Kafka has been reached. */
@Timeout(120)
class ServerTest {
  private static final String SELECT = "POST /api/select HTTP/1.1\r\nHost: localhost\r\n";
  private static final String ONE_ITEM = "{\"items\":[{\"id\":1,\"features\":[1]}]}";
  private static final int LARGEST_BODY = 100_000;

  private final List<AutoCloseable> open = new ArrayList<>();
  private int port;

  @AfterEach
  void closeAll() throws Exception {
    for (AutoCloseable each : open) {
      each.close();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "/health/ready, 503",
    "/health/live, 200",
    "/assets/none.js, 404",
    "/api/about, 401",
    "/api/events, 401"
  })
  void headIsAnsweredAsGetIs(String path, int status) throws IOException {
    start(Settings.defaults().with(Settings.HTTP_READ_TOKEN, "0123456789abcdef"));
    for (String method : List.of("GET ", "HEAD ")) {
      assertThat(status(send(method + path + " HTTP/1.0\r\n\r\n"))).as(method).isEqualTo(status);
    }
  }

  @Test
  void anIdleConnectionOutlastsALoadBalancersMinuteUnlessTheSettingSaysOtherwise()
      throws IOException {
    assertThat(new ApiSettings(Settings.defaults()).idleTimeout)
        .isGreaterThan(Duration.ofMinutes(1));
    start(Settings.defaults().with(Settings.HTTP_IDLE_TIMEOUT, "200ms"));
    Socket idle = send("");
    idle.setSoTimeout(20_000);
    assertThat(idle.getInputStream().read()).isEqualTo(-1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Transfer-Encoding: chunked", "Content-Length: " + LARGEST_BODY})
  void anUploadIsChargedOnlyForWhatHasArrived(String length) throws IOException {
    start(Settings.defaults());
    for (int i = 0; i < 20; i++) {
      // The server asks for the body once it has admitted the request.
      assertThat(status(send(SELECT + length + "\r\nExpect: 100-continue\r\n\r\n"))).isEqualTo(100);
    }
    assertThat(select()).isEqualTo(200);
  }

  @Test
  void whenThereIsNoRoomUploadsThatHaveStalledMakeWay() throws IOException {
    start(Settings.defaults());
    String upload = SELECT + "Content-Length: 9\r\nExpect: 100-continue\r\n\r\n";
    Socket oldest = send(upload);
    assertThat(status(oldest)).isEqualTo(100);
    for (int i = 1; i < 64; i++) {
      assertThat(status(send(upload))).isEqualTo(100);
    }
    await().atMost(Duration.ofSeconds(20)).until(() -> select() == 200);
    assertThat(new String(oldest.getInputStream().readAllBytes(), UTF_8)).doesNotContain("200");
  }

  private void start(Settings settings) throws IOException {
    Api api =
        new Api(
            new ApiSettings(
                settings
                    .with(Settings.HTTP_PORT, "0")
                    .with(Settings.HTTP_MAX_BODY_BYTES, "" + LARGEST_BODY)),
            new HealthRoutes(() -> true, () -> false));
    LocalServer server = api.listen();
    open.addAll(List.of(server, api));
    port = server.port();
  }

  private int select() throws IOException {
    return status(send(SELECT + "Content-Length: " + ONE_ITEM.length() + "\r\n\r\n" + ONE_ITEM));
  }

  private Socket send(String request) throws IOException {
    Socket socket = new Socket("127.0.0.1", port);
    open.add(0, socket);
    socket.getOutputStream().write(request.getBytes(UTF_8));
    return socket;
  }

  private static int status(Socket socket) throws IOException {
    return Integer.parseInt(new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9));
  }
}
