package io.medley.app.endtoend;

import static io.medley.app.endtoend.Http.ids;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Answers at request time, and writes that wait. No test here polls. */
@Timeout(600)
class RecommendTest {
  private static Http http;

  @BeforeAll
  static void connect() throws IOException {
    http = new Http(Deployment.embedded().http(), null);
  }

  @Test
  void anExperimentIsTheSameInReadsAndRequestsAndCountsWhatWasShown(@TempDir Path folder)
      throws IOException {
    String base = "/api/catalogs/tried";
    Path items =
        Files.writeString(
            folder.resolve("items.csv"), "id,score,f0,f1\na,3,1,0\nb,2,0,1\nc,1,1,1\n");
    Path shown =
        Files.writeString(
            folder.resolve("shown.csv"),
            "user,feed,items,clicks,timestamp\nbob,home,a|b,b,2026-01-01\n");
    write("PUT", base + "/feeds/home", "{'variants':{'one':{'size':1},'two':{'size':2}}}");
    Deployment.embedded()
        .medley("load", items.toString(), "--impressions", shown.toString(), "--catalog", "tried");

    JsonNode read = http.get("/api/selections/tried/home?user=ann");
    String variant = read.path("variant").asText();
    assertThat(ids(read)).hasSize(variant.equals("one") ? 1 : 2);
    assertThat(recommend("tried", "{'feed':'home','user':'ann'}").path("variant").asText())
        .isEqualTo(variant);
    String item = ids(read).get(0);
    String id = read.path("id").asText();
    write(
        "POST",
        base + "/feedback",
        "{'user':'ann','item':'%s','event':'purchase','value':9.5,'selection':'%s'}"
            .formatted(item, id));
    for (int delivery = 0; delivery < 2; delivery++) {
      write(
          "POST",
          base + "/impressions",
          "{'user':'ann','items':['%s'],'selection':'%s'}".formatted(item, id));
    }

    JsonNode outcomes =
        http.until(base + "/feeds/home/outcomes", all -> all.toString().contains("\"click\""));
    assertThat(
            Stream.of("users", "impressions", "clicks")
                .map(count -> outcomes.findValues(count).stream().mapToInt(JsonNode::asInt).sum()))
        .containsOnly(2);
    assertThat(outcomes.get("winner").isNull()).isTrue();
    assertThat(
            Deployment.embedded()
                .medley("outcomes", "tried/home", "--url", Deployment.embedded().http()))
        .contains("9.50", "no winner");
    assertThat(http.send("GET", "/metrics", "").body())
        .contains("medley_outcome_clicks{catalog=\"tried\",feed=\"home\",variant=\"" + variant);
  }

  @Test
  void aRequestDropsWhatItsUserHasIgnored() {
    String base = "/api/catalogs/skipped";
    write(
        "POST",
        base + "/items",
        "[{'id':'a','score':3,'features':[1,0]},{'id':'b','score':2,'features':[0,1]},{'id':'c','score':1,'features':[1,1]}]");
    String options = "'size':1,'explore':0,'fatigue':0.9";

    write("POST", base + "/impressions", "{'user':'ann','items':['a']}");

    assertThat(ids(recommend("skipped", "{'user':'ann',%s}".formatted(options))))
        .containsExactly("b");
    assertThat(ids(recommend("skipped", "{'user':'bob',%s}".formatted(options))))
        .containsExactly("a");
  }

  @Test
  void aWriteThatWaitsShowsInEveryRead() {
    String base = "/api/catalogs/waited";
    String set = "/api/selections/waited/home";
    write(
        "POST",
        base + "/items",
        "[{'id':'a','score':3,'features':[1,0]},{'id':'b','score':2,'features':[0,1]},{'id':'c','score':1,'features':[1,1]}]");
    assertThat(ids(recommend("waited", ""))).hasSize(3);

    write("PUT", base + "/feeds/home", "{'size':1,'diversity':0,'personal':true,'interval':'1h'}");
    assertThat(ids(http.get(set))).containsExactly("a");

    write("DELETE", base + "/items/a", "");
    assertThat(ids(http.get(set))).containsExactly("b");
    assertThat(ids(recommend("waited", "{}"))).containsExactlyInAnyOrder("b", "c");

    write("POST", base + "/feedback", "{'user':'u1','item':'b'}");
    assertThat(ids(http.get(set + "?user=u1"))).containsExactly("c");
    assertThat(ids(recommend("waited", "{'user':'u1'}"))).containsExactly("c");

    write("DELETE", base + "/users/u1", "");
    assertThat(http.get(set + "?user=u1").hasNonNull("user")).isFalse();
    assertThat(recommend("waited", "{'user':'u1'}").hasNonNull("user")).isFalse();

    write("DELETE", base + "/feeds/home", "");
    assertThat(http.send("GET", set, "").statusCode()).isEqualTo(404);
  }

  @Test
  void pagesStartFromAFeedsOptionsAndEndWithoutANext() {
    http.stock("leafed", 12);
    write(
        "PUT",
        "/api/catalogs/leafed/feeds/home",
        "{'size':3,'limits':{'*':1},'pin':['i5'],'exclude':['i11']}");
    String request = "{'feed':'home','exclude':['i0','i5'],'without':['L1'],'after':%s}";

    List<String> shown = new ArrayList<>();
    JsonNode page = recommend("leafed", request.formatted("null"));
    String firstNext = page.path("next").asText();
    for (; ; page = recommend("leafed", request.formatted(page.path("next")))) {
      assertThat(page.findValues("labels")).doesNotHaveDuplicates();
      shown.addAll(ids(page));
      if (page.path("next").isNull()) {
        break;
      }
    }

    assertThat(shown).containsExactlyInAnyOrder("i2", "i3", "i6", "i8", "i9");
    http.stock("other", 3);
    assertThat(refusal("other", "{'after':'" + firstNext + "'}")).isEqualTo("400 after");
    for (int place = 0; place < firstNext.length(); place++) {
      char[] damaged = firstNext.toCharArray();
      damaged[place] = damaged[place] == 'A' ? 'B' : 'A';
      assertThat(refusal("leafed", "{'after':'" + new String(damaged) + "'}"))
          .isEqualTo("400 after");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aRequestOnlyNarrowsItsFeedsFilters(int shards) {
    String name = "narrowed" + shards;
    String base = "/api/catalogs/" + name;
    write("PUT", base, "{'shards':%s}".formatted(shards));
    write(
        "POST",
        base + "/items",
        "[{'id':'up','labels':['Kids','New'],'features':[1,0]},{'id':'cars','labels':['Kids'],'features':[0,1]},"
            + "{'id':'saw','labels':['Horror','New'],'features':[1,1]},{'id':'heat','labels':['New'],'features':[1,2]}]");
    write(
        "PUT",
        base + "/feeds/kids",
        "{'only':['kids'],'without':['horror'],'pin':['heat'],'interval':'1d'}");

    assertThat(ids(recommend(name, "{'feed':'kids','only':[],'without':[]}")))
        .containsExactlyInAnyOrder("up", "cars", "heat");
    assertThat(ids(recommend(name, "{'feed':'kids','only':['Horror']}"))).isEmpty();
    assertThat(ids(recommend(name, "{'feed':'kids','require':['New'],'pin':[]}")))
        .containsExactly("up");
    JsonNode pinned = recommend(name, "{'feed':'kids','pin':['saw'],'like':['up']}");
    assertThat(ids(pinned)).containsExactly("cars");
    assertThat(pinned.path("warnings").toString())
        .contains("'saw' conflicts with", "without horror");
    assertThat(refusal(name, "{'budget':5}")).isEqualTo("400 budget");

    write("PUT", base + "/items/up", "{'labels':['Kids','Horror'],'features':[1,0]}");
    assertThat(ids(http.get("/api/selections/" + name + "/kids")))
        .containsExactlyInAnyOrder("cars", "heat");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void rulesHoldInFeedsRequestsAndEveryRowOfAPage(int shards) {
    String name = "ruled" + shards;
    String base = "/api/catalogs/" + name;
    write("PUT", base, "{'shards':%s}".formatted(shards));
    String item =
        "{'id':'i%d','score':%<d,'features':[1,%<d],'attributes':{'price':%<d,'sold':['%s']}}";
    write(
        "POST",
        base + "/items",
        IntStream.range(0, 8)
            .mapToObj(i -> item.formatted(i, i % 2 == 0 ? "DE" : "FR"))
            .toList()
            .toString());
    var mistyped = http.send("PUT", base + "/feeds/home", "{'where':'item.prise < 9'}");
    assertThat(mistyped.statusCode()).isEqualTo(400);
    assertThat(mistyped.body()).contains("column 5", "the nearest is 'price'");
    write(
        "PUT",
        base + "/feeds/home",
        "{'size':2,'diversity':0,'where':'context.country in item.sold','context':{'country':'DE'},'places':{'i0':2}}");
    write("PUT", base + "/feeds/again", "{'personal':true,'rankBy':'history'}");
    write("POST", base + "/feedback", "{'user':'u1','item':'i1','event':'purchase'}");

    assertThat(ids(http.get("/api/selections/" + name + "/again?user=u1"))).containsExactly("i1");
    assertThat(ids(http.get("/api/selections/" + name + "/home"))).containsExactly("i6", "i0");
    assertThat(ids(recommend(name, "{'feed':'home','where':'item.price < 6'}")))
        .containsExactly("i4", "i0");

    JsonNode rows =
        http.ok(
                "POST",
                base + "/page",
                "{'user':'u1','context':{'country':'FR'},'rows':[{'feed':'home','places':{},'rankBy':'score'},"
                    + "{'where':'item.price >'},{'where':'item.price == 7','fields':['price']},{'where':'item.prise == 1'},"
                    + "{'feed':'again'},{'feed':'home','context':{'country':'DE'},'rankBy':'score'}]}")
            .path("rows");

    assertThat(
            rows.valueStream()
                .map(
                    row ->
                        row.has("error") ? row.at("/error/field").asText() : ids(row).toString()))
        .containsExactly("[i5, i3]", "where", "[i7]", "where", "[i1]", "[i6, i0]");
    assertThat(rows.at("/2/items/0/attributes").toString()).isEqualTo("{\"price\":7}");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aSearchFindsEachWriteThatWaitedWhateverTheVectorsAre(int shards) {
    String name = "sought" + shards;
    String base = "/api/catalogs/" + name;
    String item = "{'id':'%s','title':'%s','description':'%s','features':[1,0]}";
    write("PUT", base, "{'shards':%s}".formatted(shards));
    write(
        "POST",
        base + "/items",
        List.of(
                item.formatted("a", "Aurora", "<p class=rte>A tent</p>"),
                item.formatted("b", "Ember", "A stove"))
            .toString());

    // The first search gets a 503 if the view or the index takes some seconds to make.
    await()
        .atMost(Deployment.PATIENCE)
        .until(() -> http.send("POST", base + "/recommend", "{'query':'a'}").statusCode() == 200);
    JsonNode tents = recommend(name, "{'query':'tents'}");
    assertThat(ids(tents)).containsExactly("a");
    assertThat(tents.at("/items/0/because/matched").toString()).isEqualTo("[\"description\"]");
    assertThat(recommend(name, "{'query':'rte'}").path("shortfall").asText())
        .contains("nothing matches");

    write("POST", base + "/items", item.formatted("b", "Ember", "A stove for a tent"));
    assertThat(ids(recommend(name, "{'query':'tent'}"))).containsExactlyInAnyOrder("a", "b");
    write("DELETE", base + "/items/a", "");
    assertThat(ids(recommend(name, "{'query':'tent'}"))).containsExactly("b");
  }

  @Test
  void everyBadRequestNamesItsField() {
    http.stock("asked", 3);

    assertThat(refusal("nowhere", "{}")).isEqualTo("404 catalog");
    assertThat(refusal("asked", "{'feed':'none'}")).isEqualTo("404 feed");
    assertThat(refusal("asked", "[]")).isEqualTo("400 body");
    assertThat(refusal("asked", "{'usre':'u'}")).isEqualTo("400 usre");
    assertThat(refusal("asked", "{'rankBy':'best'}")).isEqualTo("400 rankBy");
    assertThat(refusal("asked", "{'halfLife':'soon'}")).isEqualTo("400 halfLife");
    assertThat(refusal("asked", "{'boost':'item.title'}")).isEqualTo("400 boost");
    for (String where :
        List.of(
            "context.absent",
            "true||".repeat(50_000) + "true",
            "(".repeat(900) + "true" + ")".repeat(900),
            "[item.id]" + ".map(a,a+a)".repeat(99) + "==[]")) {
      assertThat(refusal("asked", "{'where':'" + where + "'}")).isEqualTo("400 where");
    }
    assertThat(refusal("asked", "{'user':{}}")).isEqualTo("400 user");
    assertThat(refusal("asked", "{'like':[true]}")).isEqualTo("400 like[0]");

    assertThat(refusal("asked", "{'candidates':[{'id':'i1','score':'high'}]}"))
        .isEqualTo("400 candidates[0].score");
    assertThat(refusal("asked", "{'candidates':['i1','i1']}")).isEqualTo("400 candidates");
    assertThat(refusal("asked", "{'require':['L1'],'without':['L1']}")).isEqualTo("400 without");
    assertThat(refusal("asked", "{'feed':'home','diversity':2}")).isEqualTo("400 diversity");
    assertThat(refusal("asked", "{'like':[" + "1,".repeat(1_000) + "1]}")).isEqualTo("413 like");
    assertThat(refusal("asked", "{'query':'" + "a".repeat(10_001) + "'}")).isEqualTo("413 query");
    assertThat(http.send("DELETE", "/api/catalogs/asked/items/i0?wait=yes", "").body())
        .contains("wait must be true or false");
  }

  private static void write(String method, String path, String body) {
    var answer = http.send(method, path + "?wait=true", body);
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
  }

  private static JsonNode recommend(String catalog, String body) {
    return http.ok("POST", "/api/catalogs/" + catalog + "/recommend", body);
  }

  private static String refusal(String catalog, String body) {
    var answer = http.send("POST", "/api/catalogs/" + catalog + "/recommend", body);
    return answer.statusCode() + " " + Http.json(answer.body()).path("field").asText();
  }
}
