package io.medley.app.endtoend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.schemas.Feedback;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Two instances with tokens, on the shared broker. */
@Timeout(600)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("long")
class SeveralInstancesHttpTest {
  private static final String READ = "read-0123456789abcdef";
  private static final String WRITE = "write-0123456789abcdef";

  // With two shards, these are on different ones.
  private static final List<String> CATALOGS = List.of("a", "d");

  private static Deployment first;
  private static Deployment second;

  @BeforeAll
  static void startBoth(@TempDir Path temp) throws Exception {
    Path config =
        Files.writeString(
            temp.resolve("pair.properties"),
            """
            topic.prefix=pair
            partitions=2
            heartbeat.interval.ms=500
            http.read.token=%s
            http.write.token=%s
            http.max.streams=1
            http.allowed.hosts=Feeds.Invalid
            """
                .formatted(READ, WRITE));
    String[] options = {
      "--verbose",
      "--config=" + config,
      "--bootstrap-servers=" + Deployment.embedded().kafka(),
      "--schema-registry-url=" + Deployment.embedded().registry()
    };
    FutureTask<Deployment> other = new FutureTask<>(() -> new Deployment(options));
    new Thread(other).start();
    try {
      first = new Deployment(options);
    } finally {
      second = other.get();
    }
    CATALOGS.forEach(catalog -> writer(first).stock(catalog, 5));
    await().atMost(Deployment.PATIENCE).until(() -> owned(first) == 1 && owned(second) == 1);
    for (Deployment instance : List.of(first, second)) {
      writer(instance).until("/api/catalogs", all -> all.path("catalogs").size() == 2);
    }
  }

  @AfterAll
  static void stopBoth() throws IOException {
    try (Deployment one = first;
        Deployment two = second) {
      assertThat(one.log() + two.log()).contains("application.server").doesNotContain(READ, WRITE);
    }
  }

  @Test
  void eitherInstanceAnswersForEveryKey() {
    for (String catalog : CATALOGS) {
      String base = "/api/catalogs/" + catalog;
      String selection = "/api/selections/" + catalog + "/home";
      writer(second).ok("PUT", base + "/items/x/50%25", "{'features':[1,1,1],'score':0}");
      JsonNode item = reader(first).until(base + "/items/x/50%25", found -> true);
      assertThat(item.path("id").asText()).isEqualTo("x/50%");

      for (Http http : List.of(reader(first), reader(second))) {
        assertThat(http.get(base + "/items/x%2F50%25")).isEqualTo(item);
        assertThat(http.get(base + "/feeds/home").path("size").asInt()).isEqualTo(3);
        assertThat(Http.ids(http.until(selection, set -> true))).containsExactly("i0", "i1", "i2");
        assertThat(Http.ids(http.ok("POST", base + "/preview", "{'size':1}").path("topN")))
            .containsExactly("i0");
        assertThat(http.ok("POST", base + "/map", "").path("points")).hasSize(6);
        assertThat(http.send("GET", base + "/items/none", "").body()).contains("\"field\":\"id\"");
        assertThat(new Http(http.url(), WRITE).send("PUT", base + "/items/y", "{}").statusCode())
            .isEqualTo(409);
      }
      assertThat(reader(first).send("GET", selection, "").headers().allValues("ETag"))
          .hasSize(1)
          .isEqualTo(reader(second).send("GET", selection, "").headers().allValues("ETag"));
    }
  }

  @Test
  void editsThatComeToBothAtOnceAllHoldAndOnlyOneMeetsAnETag() {
    List<Http> both = List.of(writer(first), writer(second));
    for (String catalog : CATALOGS) {
      String feed = "/api/catalogs/" + catalog + "/feeds/edited";
      both.get(0).ok("PUT", feed, "{}");
      assertThat(atOnce(i -> both.get(i % 2).send("PATCH", feed, "{'limits':{'L" + i + "':1}}")))
          .containsOnly(202);

      String etag =
          Http.etag(both.get(1).send("PATCH", feed + "?wait=true", "{'size':2,'interval':'1m'}"));
      assertThat(both.get(0).get(feed).path("limits")).hasSize(6);
      assertThat(both.get(1).get("/api/selections/" + catalog + "/edited").path("items"))
          .hasSize(2);
      assertThat(
              atOnce(
                  i ->
                      both.get(i % 2).send("PATCH", feed, "{'seed':1" + i + "}", "If-Match", etag)))
          .containsExactlyInAnyOrder(202, 412, 412, 412, 412, 412);
      both.get(0).ok("DELETE", feed + "?wait=true", "");
    }
    for (Http http : both) {
      assertThat(http.send("DELETE", "/api/catalogs/none/users/ann", "").statusCode())
          .isEqualTo(404);
    }
  }

  /** The statuses of six requests. */
  private static List<Integer> atOnce(IntFunction<HttpResponse<String>> request) {
    List<CompletableFuture<HttpResponse<String>>> answers =
        IntStream.range(0, 6)
            .mapToObj(
                i ->
                    CompletableFuture.supplyAsync(
                        () -> request.apply(i), run -> new Thread(run).start()))
            .toList();
    return answers.stream().map(answer -> answer.join().statusCode()).toList();
  }

  @Test
  void afterA503AnEventThatHadArrivedKeepsItsIdHoweverItIsRepeated() throws Exception {
    String path = "/api/catalogs/a/feedback";
    // These users are on different partitions, so one event arrives while the other does not.
    String large = "{'user':'bo','item':'%s'}".formatted("x".repeat(1_500));
    String both = "[{'user':'ann','item':'gone','event':'click'}," + large + "]";
    RawTopics topics = new RawTopics(first);
    topics.configure("pair.feedback", "max.message.bytes", "1000");
    await().until(() -> writer(first).send("POST", path, large).statusCode() == 503);

    HttpResponse<String> failed = writer(first).send("POST", path, both);
    assertThat(failed.statusCode()).isEqualTo(503);
    String key = Http.json(failed.body()).path("detail").asText().split("Idempotency-Key: ")[1];
    topics.configure("pair.feedback", "max.message.bytes", "1048588");
    await().until(() -> writer(second).send("POST", path, both).statusCode() == 202);
    writer(first).send("POST", path, both, "Idempotency-Key", key);

    List<Feedback> sent = topics.feedback("pair.feedback", "a/ann");
    assertThat(sent).hasSizeGreaterThanOrEqualTo(3);
    assertThat(sent.stream().map(Feedback::getEventId).distinct()).singleElement().isNotNull();

    writer(first).ok("POST", path, both);
    assertThat(
            topics.feedback("pair.feedback", "a/ann").stream().map(Feedback::getEventId).distinct())
        .as("once it is confirmed, an equal request is a new one")
        .hasSize(2);
  }

  @Test
  void eitherInstanceGoesOnFromTheOthersPage() {
    for (String catalog : CATALOGS) {
      String path = "/api/catalogs/" + catalog + "/recommend";
      String request = "{'candidates':['i3','i1','i4','i0'],'size':2,'diversity':0,'after':%s}";

      JsonNode page = reader(first).ok("POST", path, request.formatted("null"));
      JsonNode next = reader(second).ok("POST", path, request.formatted(page.path("next")));

      assertThat(Http.ids(page)).containsExactly("i3", "i1");
      assertThat(Http.ids(next)).containsExactly("i4", "i0");
      assertThat(next.path("next").isNull()).isTrue();
    }
  }

  @Test
  void aCatalogueThatIsSplitOverBothAnswersAsItDidWhole() {
    String base = "/api/catalogs/halves";
    writer(first).stock("halves", 25);
    writer(first)
        .ok(
            "PUT",
            base + "/items/x/50%25?wait=true",
            "{'features':[1,1,1],'score':0,'thumbnail':'AQID'}");
    for (String user : List.of("ada", "bo", "cy", "di")) {
      writer(first)
          .ok(
              "POST",
              base + "/feedback?wait=true",
              "{'user':'%s','item':'i0','kind':'LIKE'}".formatted(user));
    }
    List<Object> whole = answers(reader(first), base);

    assertThat(writer(first).send("PUT", base, "{'shards':3}").body())
        .contains("shards is 3, but the service has only 2 partitions");
    writer(second).ok("PUT", base + "?wait=true", "{'shards':2}");

    for (Http http : List.of(reader(first), reader(second))) {
      await()
          .atMost(Deployment.PATIENCE)
          .untilAsserted(() -> assertThat(answers(http, base)).isEqualTo(whole));
    }
    for (Http http : List.of(writer(first), writer(second))) {
      String patch = "{'id':'i%s','group':'%s'}";
      List<String> ten =
          IntStream.range(10, 20).mapToObj(i -> patch.formatted(i, http.url() + i)).toList();
      http.ok("PATCH", base + "/items?wait=true", ten.toString());
      for (int i = 10; i < 20; i++) {
        assertThat(http.get(base + "/items/i" + i).path("group").asText())
            .isEqualTo(http.url() + i);
      }
      assertThat(http.send("PATCH", base + "/items", "[{'id':'p'},{'id':'i1'},{'id':'q'}]").body())
          .contains("has no item 'p', 'q'");
    }
    for (String id : List.of("i0", "i1", "i2", "i3")) {
      writer(first).ok("DELETE", base + "/items/" + id + "?wait=true", "");
      assertThat(Http.ids(reader(first).get("/api/selections/halves/home")))
          .hasSize(3)
          .doesNotContain(id);
      assertThat(reader(second).send("GET", base + "/items/" + id, "").statusCode()).isEqualTo(404);
    }
    assertThat(reader(second).get(base).path("items").asInt()).isEqualTo(22);
  }

  /** What each route that reads a catalogue says of it. */
  private static List<Object> answers(Http http, String base) {
    List<Object> answers = new ArrayList<>();
    for (String after = ""; after != null; ) {
      JsonNode page = http.get(base + "/items?limit=7&after=" + after);
      answers.add(page);
      after = page.path("next").textValue();
    }
    List.of("x%2F50%25", "i1", "i2", "i3", "i4")
        .forEach(id -> answers.add(http.get(base + "/items/" + id)));
    answers.add(http.get(base).path("items"));
    answers.add(http.ok("POST", base + "/preview", "{'size':4}").at("/selection/items"));
    answers.add(http.ok("POST", base + "/map", "").path("points").size());
    for (String user : List.of("ada", "bo", "cy", "di")) {
      JsonNode set =
          http.ok("POST", base + "/recommend", "{'feed':'home','user':'%s'}".formatted(user));
      answers.add(List.of(set.path("user"), set.path("feed"), Http.ids(set)));
    }
    return answers;
  }

  @Test
  void everyRouteAsksForTheTokenThatItsDescriptionSays() {
    Http nobody = new Http(first.http(), null);
    Http guesser = new Http(first.http(), WRITE + "0");
    for (var route : nobody.get("/openapi.json").path("paths").properties()) {
      String path = route.getKey().replace("{file}", "main.js").replaceAll("\\{\\w+}", "none");
      for (var operation : route.getValue().properties()) {
        String method = operation.getKey().toUpperCase();
        int expected = operation.getValue().has("security") ? 200 : 401;
        assertThat(nobody.send(method, path, "").statusCode()).as(path).isEqualTo(expected);
        assertThat(guesser.send(method, path, "").statusCode()).as(path).isEqualTo(expected);
        if (operation.getValue().path("responses").has("202")) {
          assertThat(reader(first).send(method, path, "{}").statusCode()).as(path).isEqualTo(403);
        }
      }
    }
  }

  @Test
  void thePageAsksForATokenAndTheReadOnlyOneCannotSave(@TempDir Path temp) throws Exception {
    Prerequisites.program("chromedriver", "--version");
    try (Browser browser = new Browser(temp)) {
      browser.page.get(second.http());
      browser.until("#login:not([hidden])", found -> !found.isEmpty());
      browser.find("#token").sendKeys("wrong", Keys.ENTER);
      browser.until("#refused:not([hidden])", found -> !found.isEmpty());
      browser.find("#token").sendKeys(READ, Keys.ENTER);

      browser.until("#cards h3", List.of("Film 0", "Film 1", "Film 2")::equals);
      assertThat(browser.find("#save").isEnabled()).isFalse();
    }
  }

  @Test
  @Order(Integer.MAX_VALUE) // It ends the second instance.
  void aFeedThatThePageOpensDuringARebalanceIsTheOneThatItSaves(@TempDir Path temp)
      throws Exception {
    Prerequisites.program("chromedriver", "--version");
    boolean ownsA =
        reader(second).send("GET", "/metrics", "").body().contains("items{catalog=\"a\"");
    String catalog = ownsA ? "a" : "d";
    String feeds = "/api/catalogs/" + catalog + "/feeds/";
    String place = "#catalog=" + catalog + "&feed=";
    writer(first).ok("PUT", feeds + "other?wait=true", "{'size':2,'diversity':0}");
    try (Browser browser = new Browser(temp)) {
      browser.open(first.http() + "/" + place + "home");
      browser.untilFound("#login:not([hidden])");
      browser.find("#token").sendKeys(WRITE, Keys.ENTER);
      browser.untilFound("#preview li");
      browser.untilFound("nav a[href='" + place + "other']");

      second.kill();
      browser.find("nav a[href='" + place + "other']").sendKeys(Keys.ENTER);
      browser.untilFound("#trouble:not([hidden])");
      browser.untilFound("#editor:not([inert])");
      browser.untilFound("#trouble[hidden]");
      browser.find("#diversity").sendKeys(Keys.END);
      assertThat(browser.saveFeed()).startsWith("Saved");
    }
    reader(first).until(feeds + "other", feed -> feed.path("diversity").asInt() == 1);
    assertThat(reader(first).get(feeds + "home").path("diversity").asDouble()).isZero();
  }

  @Test
  void aStreamBeyondTheLimitIsRefusedUntilAnotherEnds() throws IOException {
    String request = "GET /api/events HTTP/1.0\r\nHost: feeds.invalid:8443";
    try (Socket open = reader(first).raw(request)) {
      assertThat(status(open)).isEqualTo("200");
      assertThat(statusAndClose(reader(first).raw(request))).isEqualTo("429");
    }
    await()
        .atMost(Deployment.PATIENCE)
        .until(() -> statusAndClose(reader(first).raw(request)).equals("200"));
  }

  private static String status(Socket socket) throws IOException {
    return new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9);
  }

  private static String statusAndClose(Socket socket) throws IOException {
    try (socket) {
      return status(socket);
    }
  }

  private static long owned(Deployment instance) {
    String metrics = reader(instance).send("GET", "/metrics", "").body();
    return metrics.lines().filter(line -> line.startsWith("medley_catalog_items")).count();
  }

  private static Http reader(Deployment instance) {
    return new Http(instance.http(), READ);
  }

  private static Http writer(Deployment instance) {
    return new Http(instance.http(), WRITE);
  }
}
