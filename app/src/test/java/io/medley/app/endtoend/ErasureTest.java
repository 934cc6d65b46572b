package io.medley.app.endtoend;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.medley.solvers.personal.Interactions;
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

  private static final String VISITOR = USER + "-phone";
  private static final String SHOP = "/api/catalogs/shop";
  private static final String ROWS = "db.public.clicks";
  private static final String COPY = "medley-sources-changelog";
  private static final String ROW =
      "{'op':'%s','after':{'id':%d,'user_id':'%s','item_id':'%s','event':'click'}}";
  private static final String[] SOURCE = {
    "source.clicks.topic=" + ROWS, "source.clicks.catalog=shop"
  };

  @TempDir Path temp;

  @Test
  void oldInputRevivesNobodyAndAtTheDeadlineNoFileHoldsTheName() throws Exception {
    Path config = write("erasure.deadline=30s", SOURCE[0], SOURCE[1]);
    Path shown = write("user,items", USER + ",i1|i2", "ann,i1|i2");
    Path export = temp.resolve("export");
    Path untimed = write("user,item", USER + ",i1", USER + ",i2", "ann,i1");
    Path timed = write("user,item,timestamp", USER + ",i3,2020-01-01", "ann,i3,2020-01-02");
    try (Deployment service = new Deployment("--config", config.toString())) {
      Http http = new Http(service.http(), null);
      RawTopics topics = new RawTopics(service);
      topics.create(ROWS, 1);
      stock(http);
      sendRow(topics, "c", 1, USER, "i4");
      sendRow(topics, "c", 3, "bob", "i5");
      load(service, shown, untimed, timed);

      http.ok("POST", SHOP + "/feedback", "{'user':'%s','item':'i6'}".formatted(VISITOR));
      http.ok("POST", SHOP + "/users/" + USER + "/merge", "{'from':'%s'}".formatted(VISITOR));
      http.ok("PATCH", SHOP + "/items/i1", "{'title':'Teapot'}");
      awaitSet(http, "bob", true);
      http.until(SHOP + "/users/" + USER, history -> history.toString().contains("i6"));
      String search = "{'user':'%s','query':'teapot'}".formatted(USER);
      await()
          .atMost(Deployment.PATIENCE)
          .untilAsserted(() -> http.ok("POST", SHOP + "/recommend", search));
      service.medley("export", "shop", "--to", export);
      // These come last, since they are kept for only a few seconds.
      sendRow(topics, "c", 2, USER, "");
      awaitLetter(http, ROWS);
      for (String topic : List.of("medley.feedback", "medley.impressions")) {
        topics.send(topic, "shop/" + USER, "{".getBytes(UTF_8));
        awaitLetter(http, topic);
      }
      await()
          .atMost(Deployment.PATIENCE)
          .ignoreExceptions()
          .untilAsserted(
              () ->
                  assertThat(filesWithTheName(service).toString())
                      .contains(
                          "feedback",
                          "dead-letters",
                          "impressions",
                          "users-changelog",
                          "sources-changelog",
                          "rocksdb/users",
                          "@http"));

      http.ok("DELETE", SHOP + "/users/" + USER + "?wait=true", "");
      http.until(
          "/api/dead-letters",
          letters -> !letters.toString().matches("(?s).*(%s|%s).*".formatted(USER, ROWS)));
      assertThat(service.medley("dead-letters")).doesNotContain(USER);
      sendRow(topics, "r", 1, USER, "i4");
      sendRow(topics, "r", 2, USER, "");
      sendRow(topics, "r", 4, "carl", "i5");
      load(service, shown, untimed, timed);
      service.medley("load", export, "--catalog", "shop");
      awaitSet(http, "carl", true);
      // The source's own topic is not Medley's to clean.
      topics.configure(ROWS, "retention.ms", "1000");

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
  void erasuresReachTheSetsOfATopicThatHasGrownAndTheCopyOfARemovedSource() throws Exception {
    List<String> users = IntStream.range(0, 12).mapToObj(user -> USER + user).toList();
    Path config = write(SOURCE);
    try (Deployment service = new Deployment("--config", config.toString());
        Admin admin = Admin.create(Map.of("bootstrap.servers", service.kafka()))) {
      Http before = new Http(service.http(), null);
      stock(before);
      RawTopics topics = new RawTopics(service);
      topics.create(ROWS, 1);
      for (int id = 0; id < users.size(); id++) {
        sendRow(topics, "c", id, users.get(id), "i1");
      }
      users.forEach(user -> awaitSet(before, user, true));
      admin.createPartitions(Map.of("medley.selections", NewPartitions.increaseTo(9))).all().get();
      assertThat(topics.latestValues(COPY)).anyMatch(value -> value.contains(USER));
      service.terminate();
      Files.writeString(config, "");
      service.start();

      Http after = new Http(service.http(), null);
      users.forEach(user -> after.ok("DELETE", SHOP + "/users/" + user, ""));
      users.forEach(user -> awaitSet(after, user, false));

      for (String user : users) {
        assertThat(topics.partitions("medley.selections", "shop/mine/" + user)).hasSize(1);
      }
      await()
          .atMost(Deployment.PATIENCE)
          .until(() -> topics.latestValues(COPY).stream().noneMatch(value -> value.contains(USER)));
    }
  }

  private static void stock(Http http) {
    http.stock("shop", 9);
    http.ok("PUT", SHOP + "/feeds/mine", "{'size':2,'personal':true}");
  }

  private static void awaitLetter(Http http, String topic) {
    http.until("/api/dead-letters", letters -> letters.toString().contains(topic));
  }

  private static void sendRow(RawTopics topics, String op, int id, String user, String item)
      throws Exception {
    topics.send(
        ROWS,
        "{\"id\":" + id + "}",
        ROW.formatted(op, id, user, item).replace('\'', '"').getBytes(UTF_8));
  }

  private static void load(Deployment service, Path shown, Path untimed, Path timed) {
    service.medley("load", untimed, "--catalog", "shop");
    service.medley("load", timed, "--catalog", "shop", "--impressions", shown);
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
        String text = index ? "" : Files.readString(file, ISO_8859_1);
        if (Stream.of(USER, Interactions.pseudonym(USER), Interactions.pseudonym(VISITOR))
            .anyMatch(text::contains)) {
          found.add(service.dataDir().relativize(file));
        }
      }
    }
    return found;
  }
}
