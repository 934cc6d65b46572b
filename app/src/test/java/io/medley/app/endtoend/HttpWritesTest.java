package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.Feedback;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Writes that change a part, hold on a condition, or come twice. */
@Timeout(600)
class HttpWritesTest {
  private Deployment service;
  private Http http;

  @BeforeEach
  void findTheService() throws IOException {
    service = Deployment.embedded();
    http = new Http(service.http(), null);
  }

  @Test
  void patchesInARowEachChangeOnlyWhatTheyName() {
    String path = "/api/catalogs/patched/feeds/home";
    http.ok(
        "PUT",
        path,
        "{'size':4,'pin':['a'],'budget':9,'limits':{'A':1,'B':2},'seed':9007199254740993}");
    http.ok("PATCH", path, "{'limits':{'A':null,'C':3}}");
    http.ok("PATCH", path, "{'size':null,'budget':null,'noRefine':true}");
    http.ok("PATCH", path + "?wait=true", "{'diversity':0.9}");

    ObjectNode expected = http.get("/api/about").withObject("/defaults").put("name", "home");
    expected.setAll(
        (ObjectNode)
            json(
                "{'pin':['a'],'limits':{'B':2,'C':3},'seed':9007199254740993,'refine':false,'diversity':0.9}"));
    assertThat(http.get(path)).isEqualTo(expected);
  }

  @Test
  void patchesOfItemsKeepTheirOrderWithWholeWritesAndStayOffTheirTopic() {
    String items = "/api/catalogs/stocked/items";
    http.ok("PUT", items + "/mug", "{'title':'Old','features':[1,2],'attributes':{'old':1}}");
    http.ok("PATCH", items + "/mug", "{'group':'lost'}");
    http.ok(
        "PUT",
        items + "/mug",
        "{'title':'Mug','features':[1,2],'attributes':{'price':9,'sale':true}}");
    http.ok(
        "PATCH", items, "[{'id':'mug','available':false},{'id':'mug','attributes':{'price':7.5}}]");
    http.ok("PATCH", items + "/mug?wait=true", "{'attributes':{'sale':null}}");

    assertThat(
            ((ObjectNode) http.get(items + "/mug"))
                .retain("title", "features", "available", "group", "attributes"))
        .isEqualTo(
            json(
                "{'title':'Mug','features':[1.0,2.0],'available':false,'group':null,'attributes':{'price':7.5}}"));
    assertThat(new RawTopics(service).values("medley.items", "stocked/mug")).hasSize(2);
  }

  @Test
  void aRequestWithABadPatchOrAMissingItemChangesNothing() {
    String items = "/api/catalogs/unpatched/items";
    http.ok("POST", items + "?wait=true", "[{'id':'a','features':[1]},{'id':'b','features':[2]}]");
    String good = "[{'id':'a','title':'Changed'},";

    HttpResponse<String> missing = http.send("PATCH", items, good + "{'id':'x'}]");

    assertThat(missing.statusCode()).isEqualTo(404);
    assertThat(missing.body()).contains("has no item 'x'", "[1].id");
    assertThat(status("PATCH", items, good + "{'id':'b','available':'no'}]")).isEqualTo(400);
    assertThat(status("PATCH", items, good + "{'id':'b','features':[1,2]}]")).isEqualTo(409);
    assertThat(
            http.ok("POST", "/api/catalogs/unpatched/missing", "{'ids':['y','a','x']}")
                .path("missing"))
        .isEqualTo(json("['y','x']"));
    http.ok("PATCH", items + "/a?wait=true", "{}");
    assertThat(http.get(items + "/a").path("title").asText()).isEmpty();
  }

  @Test
  void aPatchKeepsWhatACommandHasJustSet() {
    service.medley("feed", "set", "commanded/home", "--pin=a");
    http.ok("PATCH", "/api/catalogs/commanded/feeds/home?wait=true", "{'size':2}");
    assertThat(http.get("/api/catalogs/commanded/feeds/home").path("pin")).isEqualTo(json("['a']"));
  }

  @Test
  void settingsThatAWriteLeavesOutStayAndWhatWasReadCanBeSentBack() {
    String path = "/api/catalogs/kept";
    http.ok(
        "PUT", path, "{'events':{'Add To Cart':2,'skip':-1},'embed':'words','repeatAfter':'1d'}");
    http.ok("PUT", path, "{'halfLife':'3d'}");
    http.ok(
        "PATCH",
        path + "?wait=true",
        "{'events':{'add_to_cart':null,'buy':3},'repeatAfter':'never'}");
    JsonNode read = http.get(path);
    assertThat(
            ((ObjectNode) read.path("settings").deepCopy())
                .retain("events", "embed", "halfLife", "repeatAfter"))
        .isEqualTo(
            json(
                "{'events':{'skip':-1.0,'buy':3.0},'embed':'words','halfLife':'3d','repeatAfter':null}"));

    http.ok("PUT", path + "?wait=true", "{'events':{},'halfLife':null}");
    assertThat(http.get(path).at("/settings/events")).isEmpty();
    http.ok("PUT", path + "?wait=true", read.toString());
    assertThat(http.get(path)).isEqualTo(read);
  }

  @Test
  void aWriteWithAnOldETagIsRefusedEvenBeforeReadsShowTheChange() {
    String settings = "/api/catalogs/guarded-settings";
    String feed = settings + "/feeds/home";
    assertThat(status("PUT", feed, "{}", "If-Match", "*")).isEqualTo(412);
    assertThat(status("PUT", feed + "?wait=true", "{}", "If-None-Match", "*")).isEqualTo(200);
    assertThat(status("PUT", feed, "{}", "If-None-Match", "*")).isEqualTo(412);
    for (String path : List.of(settings, feed)) {
      String change = path.equals(feed) ? "{'size':3}" : "{'halfLife':'1d'}";
      String old = Http.etag(http.send("GET", path, ""));

      String next = Http.etag(http.send("PATCH", path, change, "If-Match", old));

      assertThat(status("PATCH", path, "{}", "If-Match", old)).isEqualTo(412);
      assertThat(status("PUT", path, "{}", "If-Match", old)).isEqualTo(412);
      assertThat(Http.etag(http.send("GET", path, ""))).isEqualTo(next);
    }
    assertThat(status("DELETE", feed, "", "If-Match", "\"old\"")).isEqualTo(412);
    assertThat(status("PUT", settings + "/items/a", "{}", "If-None-Match", "*")).isEqualTo(400);
  }

  @Test
  void aPatchThatIsRepeatedUnderItsKeyGetsItsFirstAnswerAndUndoesNothing() {
    String path = "/api/catalogs/replayed";
    assertThat(status("PATCH", path, "{'halfLife':'1d'}")).as("no catalogue yet").isEqualTo(404);
    http.ok("PUT", path + "/items/a", "{}");
    String etag = Http.etag(http.send("PATCH", path, "{'halfLife':'1d'}", "Idempotency-Key", "k"));
    http.ok("PATCH", path, "{'halfLife':'2d'}");

    assertThat(
            Http.etag(
                http.send(
                    "PATCH", path + "?wait=true", "{'halfLife':'1d'}", "Idempotency-Key", "k")))
        .isEqualTo(etag);
    http.until(path, got -> got.at("/settings/halfLife").asText().equals("2d"));
  }

  @Test
  void aUserIsErasedFromACatalogueThatHasNothingButFeedbackOnItsWay() {
    http.ok("POST", "/api/catalogs/only-feedback/feedback", "{'user':'ann','item':'a'}");
    assertThat(status("DELETE", "/api/catalogs/only-feedback/users/ann", "")).isEqualTo(202);
  }

  @Test
  void aWriteDoesNotWaitForAnEventThatAnErasureDrops() {
    String shop = "/api/catalogs/erased-wait";
    http.stock("erased-wait", 3);
    http.ok("PUT", shop + "/feeds/mine?wait=true", "{'personal':true}");
    http.ok("DELETE", shop + "/users/ann?wait=true", "");
    String old = "{'user':'ann','item':'i1','timestamp':1600000000000}";

    assertThat(status("POST", shop + "/feedback?wait=true", old)).isEqualTo(200);
    http.ok("POST", shop + "/feedback?wait=true", "{'user':'ann','item':'i2'}");
    assertThat(status("POST", shop + "/feedback?wait=true", old)).isEqualTo(200);

    assertThat(http.get(shop + "/users/ann").findValuesAsText("item")).containsExactly("i2");
  }

  @Test
  void aWriteWithAnIdempotencyKeyIsSentOnceAndEqualOnesWithoutAreEventsOfTheirOwn() {
    String path = "/api/catalogs/repeated/feedback";
    String click = "{'user':'ann','item':'a','event':'click'}";
    assertThat(status("POST", path, "{}", "Idempotency-Key", "one")).isEqualTo(400);
    assertThat(status("POST", path, click, "Idempotency-Key", "one")).isEqualTo(202);
    HttpResponse<String> again =
        http.send("POST", path + "?wait=true", click, "Idempotency-Key", "one");
    assertThat(again.body()).isEqualTo("{\"accepted\":1}");
    assertThat(status("POST", path, click.replace("ann", "bo"), "Idempotency-Key", "one"))
        .isEqualTo(422);
    http.ok("POST", path, List.of(click, click).toString());

    assertThat(new RawTopics(service).feedback("medley.feedback", "repeated/ann"))
        .map(Feedback::getEventId)
        .hasSize(3)
        .doesNotHaveDuplicates();
  }

  @RepeatedTest(4)
  void anItemThatLosesTheRaceForTheDimensionIsNotReportedAsShown(RepetitionInfo race) {
    String items = "/api/catalogs/raced" + race.getCurrentRepetition() + "/items/";
    http.ok("PUT", items + "a", "{'features':[1,2]}");
    int status = status("PUT", items + "b?wait=true", "{'features':[1,2,3]}");
    assertThat(status).isEqualTo(status("GET", items + "b", "") == 200 ? 200 : 409);
  }

  private int status(String method, String path, String body, String... headers) {
    return http.send(method, path, body, headers).statusCode();
  }

  private static JsonNode json(String text) {
    return Http.json(text.replace('\'', '"'));
  }
}
