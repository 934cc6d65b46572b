package io.medley.app.endtoend;

import static io.medley.app.endtoend.Http.ids;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.schemas.codec.RecordJson;
import io.medley.solvers.Options;
import io.medley.solvers.Reranker;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.CatalogItem;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(600)
class HttpApiTest {
  private static final String PNG = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAAB";

  private Deployment service;
  private Http http;

  @BeforeEach
  void findTheService() throws IOException {
    service = Deployment.embedded();
    http = new Http(service.http(), null);
  }

  @Test
  void aSelectionIsWhatKafkaHasAndItsTagChangesWithIt() {
    String path = "/api/selections/tagged/home";
    JsonNode first = http.stock("tagged", 6);
    String etag = http.send("GET", path, "").headers().firstValue("ETag").orElseThrow();

    assertThat(first).isEqualTo(Http.json(RecordJson.write(service.current("tagged/home"))));
    assertThat(http.get(path + "?user=stranger")).isEqualTo(first);
    assertThat(http.send("GET", path, "", "If-None-Match", "W/" + etag).statusCode())
        .isEqualTo(304);

    http.ok("DELETE", "/api/catalogs/tagged/items/i0", "");
    assertThat(ids(http.until(path, set -> !set.equals(first)))).containsExactly("i1", "i2", "i3");
    assertThat(http.send("GET", path, "", "If-None-Match", etag).statusCode()).isEqualTo(200);
    JsonNode step = http.get(path + "/history?after=1").path("versions").get(0);
    assertThat(step.path("came").findValuesAsText("id")).containsExactly("i3");
    assertThat(step.path("went").findValuesAsText("title")).containsExactly("Film 0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bird/0042.jpg", "a//b/", "50% + é?#;x\\y", "x/../y", "007"})
  void anIdCanBeAnyText(String id) {
    String path = "/api/catalogs/ids/items/" + URLEncoder.encode(id, UTF_8).replace("+", "%20");

    http.ok("PUT", path, "{'title':'Found'}");

    assertThat(http.until(path, item -> true).path("id").asText()).isEqualTo(id);
  }

  @Test
  void whatWasReadCanBeWrittenBackAndSlashesNeedNoEscape() {
    String path = "/api/catalogs/again/items/bird/0042.jpg";
    http.ok("PUT", path, "{'features':[0.1,2],'thumbnail':'" + PNG + "'}");
    JsonNode item = http.until(path, found -> true);

    assertThat(item.path("id").asText()).isEqualTo("bird/0042.jpg");
    assertThat(http.ok("PUT", path, item.toString()).path("accepted").asInt()).isOne();
  }

  @Test
  void pagesHoldEachEntryOnce() {
    http.stock("paged", 6);
    List<String> seen = new ArrayList<>();
    int pages = 0;
    for (String after = ""; after != null; pages++) {
      JsonNode page = http.get("/api/catalogs/paged/items?limit=2&after=" + after);
      seen.addAll(ids(page));
      after = page.path("next").textValue();
    }

    assertThat(seen).containsExactly("i0", "i1", "i2", "i3", "i4", "i5");
    assertThat(pages).isEqualTo(3);
    assertThat(http.get("/api/catalogs?after=page&limit=1").findValuesAsText("name"))
        .containsExactly("paged");
    assertThat(http.get("/api/selections?catalog=paged").findValuesAsText("feed"))
        .containsExactly("home");
  }

  @Test
  void onlyAPictureIsServedAsAThumbnail() {
    String svg = Base64.getEncoder().encodeToString("<svg onload='x()'/>".getBytes(UTF_8));
    String base = "/api/catalogs/pictures";
    http.ok(
        "POST",
        base + "/items",
        "[{'id':'a/png','thumbnail':'%s'},{'id':'svg','thumbnail':'%s'}]".formatted(PNG, svg));
    http.until(base, size -> size.path("items").asInt() == 2);

    HttpResponse<String> png = http.send("GET", base + "/thumbnails/a/png", "");
    assertThat(png.headers().allValues("Content-Type")).containsExactly("image/png");
    assertThat(png.headers().allValues("X-Content-Type-Options")).containsExactly("nosniff");
    assertThat(http.send("GET", base + "/thumbnails/svg", "").statusCode()).isEqualTo(404);
  }

  @Test
  void aPreviewIsWhatTheFeedThenPublishesAndSavesNothing() {
    JsonNode before = http.stock("trial", 10);
    String options = "{'size':3,'diversity':0.9,'limits':{'*':1}}";

    JsonNode preview = http.ok("POST", "/api/catalogs/trial/preview", options);

    assertThat(ids(preview.path("topN"))).containsExactly("i0", "i1", "i2");
    assertThat(ids(preview.path("selection"))).isNotEqualTo(ids(before));
    assertThat(http.get("/api/selections/trial/home")).isEqualTo(before);
    String items = http.get("/api/catalogs/trial/items").path("items").toString();
    JsonNode alone =
        http.ok("POST", "/api/select", "{'items':" + items + ",'options':" + options + "}");
    assertThat(ids(alone)).isEqualTo(ids(preview.path("selection")));
    http.ok("PUT", "/api/catalogs/trial/feeds/home", options);
    assertThat(ids(http.until("/api/selections/trial/home", set -> !set.equals(before))))
        .isEqualTo(ids(alone));
  }

  @ParameterizedTest
  @ValueSource(ints = {30, 300})
  void selectGivesTheSetOfTheLibrarysReranker(int count) {
    Random random = new Random(count);
    List<CatalogItem> items = new ArrayList<>();
    StringJoiner json = new StringJoiner(",", "{'limits':{'*':3},'items':[", "]}");
    for (int i = 0; i < count; i++) {
      float[] features = new float[96];
      for (int d = 0; d < features.length; d++) {
        features[d] = random.nextInt(9) - 3;
      }
      double score = random.nextInt(100);
      items.add(0, CatalogItem.of("r" + i, List.of("l" + i % 5), features).withScore(score));
      json.add(
          "{'id':'r%s','labels':['l%s'],'score':%s,'features':%s}"
              .formatted(i, i % 5, score, Arrays.toString(features)));
    }

    JsonNode served = http.ok("POST", "/api/select", json.toString());

    Solution set = Reranker.rerank(items, Options.builder().limit("*", 3).build());
    assertThat(ids(served)).hasSize(10).isEqualTo(set.ids());
    assertThat(served.path("exact").asBoolean()).isEqualTo(set.exact()).isEqualTo(count == 30);
  }

  @Test
  void aLimitThatMatchesNoLabelIsWarnedOfWhereverASetIsMade() throws Exception {
    http.stock("typo", 3);
    String options = "{'size':1,'limits':{'category:*':1}}";
    String items = http.get("/api/catalogs/typo/items").path("items").toString();
    http.ok("PUT", "/api/catalogs/typo/feeds/home", options);

    JsonNode warnings =
        http.until("/api/selections/typo/home", set -> set.path("items").size() == 1)
            .path("warnings");

    assertThat(warnings.path(0).asText())
        .startsWith("limits 'category:*': no label starts that way");
    assertThat(http.ok("POST", "/api/catalogs/typo/preview", options).at("/selection/warnings"))
        .isEqualTo(warnings);
    assertThat(
            http.ok("POST", "/api/select", "{'items':" + items + ",'options':" + options + "}")
                .path("warnings"))
        .isEqualTo(warnings);
  }

  @Test
  void aRolledBackSelectionIsNeverServedAndADeadLetterIsListedAndCounted() throws Exception {
    JsonNode real = http.stock("honest", 4);
    Map<String, Object> config =
        Map.of("bootstrap.servers", service.kafka(), "transactional.id", "honest");
    try (var producer =
        new KafkaProducer<>(config, new StringSerializer(), new StringSerializer())) {
      producer.initTransactions();
      producer.beginTransaction();
      producer.send(new ProducerRecord<>("medley.selections", "honest/home", null)).get();
      producer.abortTransaction();
      producer.beginTransaction();
      producer.send(new ProducerRecord<>("medley.items", "honest/bad", "{\"titel\":1}"));
      producer.commitTransaction();
    }
    http.ok("DELETE", "/api/catalogs/honest/items/i0", "");

    http.until("/api/selections/honest/home", set -> !set.equals(real));
    // A deletion would have taken the first version out of the history.
    assertThat(http.get("/api/selections/honest/home/history").path("versions")).hasSize(2);
    JsonNode letters =
        http.until("/api/dead-letters", all -> all.toString().contains("honest/bad"));
    assertThat(letters.at("/deadLetters/0/reason").asText()).contains("titel");
    assertThat(http.send("GET", "/metrics", "").body())
        .contains(
            "medley_catalog_items{catalog=\"honest\"} 3.0",
            "medley_selection_age_seconds{catalog=\"honest\",feed=\"home\"}",
            "medley_lag_records{topic=\"medley.items\"}",
            "medley_http_request_seconds_count{route=\"/api/selections/{catalog}/{feed}\"",
            "kafka_stream_thread_")
        .doesNotContain("medley_lag_records{topic=\"medley_items", "NaN", "partition=", "node_id=")
        .matches(scrape -> scrape.lines().filter(line -> line.startsWith("kafka_")).count() < 500)
        .containsPattern("medley_solve_seconds_count [1-9]")
        .containsPattern("medley_dead_letters_total\\{topic=\"medley.items\"} [1-9]");
  }

  @Test
  void aStalledEventStreamIsCutOffWhileAnotherGetsEveryVersion() throws IOException {
    http.stock("stalled", 3);
    String request = "GET /api/events?catalog=stalled HTTP/1.0\r\nHost: localhost";
    int changes = 20;
    try (Socket stalled = http.raw(request);
        Socket lively = http.raw(request)) {
      BufferedReader events =
          new BufferedReader(new InputStreamReader(lively.getInputStream(), UTF_8));
      assertThat(next(events).path("version").asInt()).isOne();
      for (int i = 0; i < changes; i++) {
        String title = i + "x".repeat(800_000);
        http.ok(
            "PUT",
            "/api/catalogs/stalled/items/i0",
            "{'title':'" + title + "','score':9,'features':[1,0,0]}");
        assertThat(next(events).path("version").asInt()).isEqualTo(i + 2);
      }
      http.ok("DELETE", "/api/catalogs/stalled/feeds/home", "");

      assertThat(next(events).toString())
          .isEqualTo("{\"catalog\":\"stalled\",\"feed\":\"home\",\"user\":null}");
      assertThat(stalled.getInputStream().readAllBytes().length).isLessThan(changes * 400_000);
    }
  }

  private static JsonNode next(BufferedReader events) {
    return Http.json(
        events
            .lines()
            .filter(line -> line.startsWith("data: "))
            .findFirst()
            .orElseThrow()
            .substring(6));
  }
}
