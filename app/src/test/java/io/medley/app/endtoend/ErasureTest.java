package io.medley.app.endtoend;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
@Timeout(900)
class ErasureTest {
  /** It sorts after every other name, so that RocksDB's manifests hold it too. */
  private static final String USER = "zuleika";

  private static final String SHOP = "/api/catalogs/shop";
  private static final String ROWS = "db.public.clicks";
  private static final String ROW =
      "{\"op\":\"c\",\"after\":{\"id\":%d,\"user_id\":\"%s\",\"item_id\":\"i%1$d\",\"event\":\"click\"}}";

  @TempDir Path temp;

  @Test
  void oldInputRevivesNobodyAndAtTheDeadlineNoFileHoldsTheName() throws Exception {
    Path config =
        write("erasure.deadline=30s", "source.clicks.topic=" + ROWS, "source.clicks.catalog=shop");
    Path untimed = write("user,item", USER + ",i1", USER + ",i2", "ann,i1");
    Path timed = write("user,item,timestamp", USER + ",i3,2020-01-01", "ann,i3,2020-01-02");
    try (Deployment service = new Deployment("--config", config.toString())) {
      Http http = new Http(service.http(), null);
      RawTopics topics = new RawTopics(service);
      topics.create(ROWS, 1);
      stock(http);
      topics.send(ROWS, "{\"id\":4}", ROW.formatted(4, USER).getBytes(UTF_8));
      topics.send(ROWS, "{\"id\":5}", ROW.formatted(5, "bob").getBytes(UTF_8));
      awaitSet(http, "bob", true);
      // Not earlier: the source takes seconds to find its topic, and the rows would be gone.
      topics.configure(ROWS, "retention.ms", "1000");
      load(service, untimed, timed);
      topics.send("medley.feedback", "shop/" + USER, "{".getBytes(UTF_8));
      awaitSet(http, USER, true);
      http.until("/api/dead-letters", letters -> letters.toString().contains(USER));
      await()
          .atMost(Deployment.PATIENCE)
          .ignoreExceptions()
          .untilAsserted(
              () ->
                  assertThat(filesWithTheName(service).toString())
                      .contains("feedback", "dead-letters", "changelog", "rocksdb/users", "@http"));

      http.ok("DELETE", SHOP + "/users/" + USER + "?wait=true", "");
      http.until("/api/dead-letters", letters -> !letters.toString().contains(USER));
      assertThat(service.medley("dead-letters")).doesNotContain(USER);
      topics.send(ROWS, "{\"id\":4}", null);
      load(service, untimed, timed);

      await()
          .atMost(Deployment.PATIENCE)
          .pollInterval(Duration.ofSeconds(1))
          // Files are deleted meanwhile.
          .ignoreExceptionsMatching(
              e -> e instanceof IOException || e instanceof UncheckedIOException)
          .untilAsserted(() -> assertThat(filesWithTheName(service)).isEmpty());
      awaitSet(http, USER, false);
      awaitSet(http, "ann", true);
    }
  }

  @Test
  void afterTheSelectionsTopicHasGrownTombstonesStillReachTheirSets() throws Exception {
    List<String> users = IntStream.range(0, 12).mapToObj(user -> "u" + user).toList();
    try (Deployment service = new Deployment();
        Admin admin = Admin.create(Map.of("bootstrap.servers", service.kafka()))) {
      Http before = new Http(service.http(), null);
      stock(before);
      for (String user : users) {
        before.ok("POST", SHOP + "/feedback", "{'user':'%s','item':'i1'}".formatted(user));
      }
      users.forEach(user -> awaitSet(before, user, true));
      admin.createPartitions(Map.of("medley.selections", NewPartitions.increaseTo(9))).all().get();
      service.terminate();
      service.start();

      Http after = new Http(service.http(), null);
      users.forEach(user -> after.ok("DELETE", SHOP + "/users/" + user, ""));
      users.forEach(user -> awaitSet(after, user, false));

      for (String user : users) {
        assertThat(new RawTopics(service).partitions("medley.selections", "shop/mine/" + user))
            .hasSize(1);
      }
    }
  }

  private static void stock(Http http) {
    http.stock("shop", 9);
    http.ok("PUT", SHOP + "/feeds/mine", "{'size':2,'personal':true}");
  }

  private static void load(Deployment service, Path... logs) {
    Stream.of(logs).forEach(log -> service.medley("load", log, "--catalog", "shop"));
  }

  private static void awaitSet(Http http, String user, boolean own) {
    http.until("/api/selections/shop/mine?user=" + user, set -> set.hasNonNull("user") == own);
  }

  private Path write(String... lines) throws IOException {
    return Files.write(Files.createTempFile(temp, "input", ".txt"), List.of(lines));
  }

  private static List<Path> filesWithTheName(Deployment service) throws IOException {
    List<Path> found = new ArrayList<>();
    try (Stream<Path> files = Files.walk(service.dataDir())) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        boolean index = file.toString().endsWith("index");
        if (!index && Files.readString(file, ISO_8859_1).contains(USER)) {
          found.add(service.dataDir().relativize(file));
        }
      }
    }
    return found;
  }
}
