package io.medley.app.endtoend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.medley.app.process.StopSignal;
import io.medley.app.service.Service;
import io.medley.schemas.Item;
import io.medley.schemas.RecordSerde;
import io.medley.schemas.Records;
import io.medley.server.settings.Settings;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A registry that lets Medley write only the selections' subject, and then goes down. */
@Timeout(600)
class RegistryTroubleTest {
  private static final Path ALERTS = Path.of("../monitoring/alerts.yml");
  private static final String LAG = "medley_lag_records{topic=\"guarded.items\"}";
  private static final String AGE = "medley_lag_seconds{topic=\"guarded.items\"}";

  private final Deployment cluster = Deployment.embedded();
  private volatile boolean down;

  RegistryTroubleTest() throws IOException {}

  @Test
  void theServiceStartsAndLaterSaysThatItIsStuck(@TempDir Path folder) throws Exception {
    HttpServer guard = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    guard.createContext("/", this::answer);
    guard.start();
    Settings settings =
        Settings.defaults()
            .with(Settings.BOOTSTRAP_SERVERS, cluster.kafka())
            .with(Settings.REGISTRY_URL, "http://127.0.0.1:" + guard.getAddress().getPort())
            .with(Settings.HTTP_PORT, 0)
            .with(Settings.DATA_DIR, folder)
            .with(Settings.READY_MAX_STALL, "1s")
            .with("topic.prefix", "guarded")
            .with("partitions", 1);
    try (StopSignal stop = new StopSignal();
        Service service = new Service(settings);
        RecordSerde<Item> serde =
            RecordSerde.of(Item.class, Map.of(Settings.REGISTRY_URL, cluster.registry()))) {
      assertThat(service.start(stop)).isTrue();
      Http http = new Http(service.httpUrl(), null);

      down = true;
      byte[] item = serde.serializer().serialize("guarded.items", Records.withDefaults(Item.class));
      new RawTopics(cluster).send("guarded.items", "shop/a", item);
      new RawTopics(cluster).send("guarded.items", "shop/b", item);
      await()
          .atMost(Deployment.PATIENCE)
          .until(() -> metric(http, AGE) > 1.5 && metric(http, LAG) == 2);
      assertThat(metric(http, "medley_ready")).isZero();
      assertThat(http.send("GET", "/health/ready", "").statusCode()).isEqualTo(503);
      assertThat(http.send("GET", "/health/live", "").statusCode()).isEqualTo(200);

      down = false;
      http.until("/api/catalogs/shop", size -> size.path("items").asInt() == 2);
      await()
          .atMost(Deployment.PATIENCE)
          .until(() -> metric(http, "medley_ready") == 1 && metric(http, LAG) == 0);
      assertThat(metric(http, AGE)).isZero();

      String lamp = "{\"title\":\"Lamp\"}";
      assertThat(http.send("PUT", "/api/catalogs/shop/items/c", lamp).statusCode()).isLessThan(300);
      http.until("/api/catalogs/shop", size -> size.path("items").asInt() == 3);

      String scraped = http.send("GET", "/metrics", "").body();
      assertThat(Pattern.compile("medley_\\w+").matcher(Files.readString(ALERTS)).results())
          // This series exists only once input has been missed.
          .filteredOn(name -> !name.group().equals("medley_missed_input"))
          .isNotEmpty()
          .allSatisfy(name -> assertThat(scraped).containsPattern("\n" + name.group() + "[{ ]"));
    } finally {
      guard.stop(0);
    }
  }

  @Test
  void theAlertRulesFireWhenTheyShould() throws Exception {
    Prerequisites.program("promtool", "--version");

    assertThat(
            Prerequisites.execute("", "promtool", "test", "rules", "../monitoring/alerts-test.yml"))
        .contains("SUCCESS");
  }

  private static double metric(Http http, String name) {
    return http.send("GET", "/metrics", "")
        .body()
        .lines()
        .filter(line -> line.startsWith(name + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
        .findAny()
        .orElseThrow();
  }

  private void answer(HttpExchange request) throws IOException {
    String path = request.getRequestURI().toString();
    String body = new String(request.getRequestBody().readAllBytes(), UTF_8);
    int status = 503;
    String text = "down";
    if (path.startsWith("/subjects/") && !path.contains("selections")) {
      status = 403;
      text = "{\"error_code\":40301,\"message\":\"User is denied operation Write\"}";
    } else if (!down) {
      Reply reply = Reply.to(request.getRequestMethod(), cluster.registry() + path, body);
      status = reply.status();
      text = reply.body().toString();
    }
    try (request) {
      request.sendResponseHeaders(status, 0);
      request.getResponseBody().write(text.getBytes(UTF_8));
    }
  }
}
