package io.medley.app.endtoend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(600)
class BadRequestsTest {
  private static final String BASE = "/api/catalogs/strict";
  private static Http http;

  @BeforeAll
  static void stock() throws IOException {
    http = new Http(Deployment.embedded().http(), null);
    http.stock("strict", 5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          PUT | ~/items/x | `` | 400 | body
          PUT | ~/items/x | {'title': | 400 | body
          PUT | ~/items/x | [] | 400 | body
          PUT | ~/items/x | {} {} | 400 | body
          PUT | ~/items/x | {'titel':'Up'} | 400 | titel
          PUT | ~/items/x | {'title':7} | 400 | title
          PUT | ~/items/x | {'title':'a','title':'b'} | 400 | title
          PUT | ~/items/x | {'id':'y'} | 400 | id
          PUT | ~/items/x | {'labels':['']} | 400 | labels
          PUT | ~/items/x | {'features':[1,NaN,3]} | 400 | features
          PUT | ~/items/x | {'features':[1,2]} | 409 | features
          PUT | ~/items/x | {'score':1e999} | 400 | score
          PUT | ~/items/x | {'cost':-1} | 400 | cost
          PUT | ~/items/x | {'thumbnail':'?'} | 400 | thumbnail
          PUT | ~/items/x | {'expiresAt':1800000000} | 400 | expiresAt
          POST | ~/items | [{'id':'a','features':[1,2,3]},{}] | 400 | [1].id
          PUT | /api/catalogs/a%2Fb/items/x | {} | 400 | catalog
          PUT | ~ | {'events':{'buy':1e9}} | 400 | events
          PUT | ~ | {'repeatAfter':'soon'} | 400 | repeatAfter
          PUT | ~ | {'ratingScale':'5..1'} | 400 | ratingScale
          PUT | ~ | {'embed':'../mine.onnx'} | 400 | embed
          PUT | ~ | {'event':{}} | 400 | event
          PUT | ~ | {'settings':{},'halfLife':'1d'} | 400 | halfLife
          PUT | ~ | {'name':'other','settings':{}} | 400 | name
          PATCH | ~ | {'embed':'clip'} | 400 | embed
          PATCH | ~ | {'settings':{'halfLife':'soon'}} | 400 | settings.halfLife
          PATCH | ~ | {'events':{'':1}} | 400 | event
          PATCH | ~ | [] | 400 | body
          PATCH | ~/feeds/home | {'sise':null} | 400 | sise
          PATCH | ~/feeds/home | {'limits':{'L0':'x'}} | 400 | limits
          PATCH | ~/feeds/home | {'diversity':2} | 400 | diversity
          PATCH | ~/feeds/none | {} | 404 | feed
          DELETE | /api/catalogs/strcit/users/ann | `` | 404 | catalog
          DELETE | /api/catalogs/strcit/users/ann?wait=true | `` | 404 | catalog
          DELETE | /api/catalogs/strcit/feedback?user=ann&item=i0 | `` | 404 | catalog
          DELETE | /api/catalogs/strcit/items/i0 | `` | 404 | catalog
          DELETE | /api/catalogs/strcit/feeds/home | `` | 404 | catalog
          PUT | ~/feeds/a%2Fb | {} | 400 | feed
          PUT | ~/feeds/%20%C2%A0 | {} | 400 | feed
          PUT | ~/feeds/x | {'size':0} | 400 | size
          PUT | ~/feeds/x | {'diversity':2} | 400 | diversity
          PUT | ~/feeds/x | {'limits':{'L0':-1}} | 400 | limits
          PUT | ~/feeds/x | {'atLeast':{'L0':-1}} | 400 | atLeast
          PUT | ~/feeds/x | {'algorithm':'size'} | 400 | algorithm
          PUT | ~/feeds/x | {'objective':'best'} | 400 | objective
          PUT | ~/feeds/x | {'similarity':'near'} | 400 | similarity
          PUT | ~/feeds/x | {'epsilon':7} | 400 | epsilon
          PUT | ~/feeds/x | {'interval':'soon'} | 400 | interval
          PUT | ~/feeds/x | {'pin':['a'],'exclude':['a']} | 400 | pin
          POST | ~/feedback | {'item':'i0'} | 400 | user
          POST | ~/feedback | {'user':'u'} | 400 | item
          POST | ~/feedback | {'user':'u','item':'i0','kind':'LOVE'} | 400 | kind
          POST | ~/feedback | {'user':'u','item':'i0','kind':'RATING'} | 400 | value
          POST | ~/feedback | {'user':'u','item':7,'timestamp':1800000000} | 400 | timestamp
          DELETE | ~/feedback?item=i0 | `` | 400 | user
          DELETE | ~/feedback?user=u | `` | 400 | item
          PUT | ~ | {'halfLife':'0s'} | 400 | halfLife
          POST | ~/preview | {'size':-1} | 400 | size
          POST | ~/preview | {'sets':33} | 413 | sets
          POST | ~/map | {'ids':3} | 400 | ids
          POST | /api/catalogs/none/preview | {} | 404 | catalog
          POST | /api/select | {} | 400 | items
          POST | /api/select | {'items':[],'options':{},'size':1} | 400 | size
          POST | /api/select | {'items':[{'id':1},{'id':'1'}]} | 400 | items[1].id
          POST | /api/select | {'items':[{'id':1},{'id':2,'features':[1]}]} | 400 | items[1].features
          POST | /api/select | {'items':[{'id':1}],'options':{'pin':['z']}} | 400 | options.pin
          DELETE | ~/items/i0/ | `` | 400 | id
          DELETE | ~/users/ann/ | `` | 400 | user
          GET | ~/items/none | `` | 404 | id
          GET | ~/feeds/none | `` | 404 | feed
          GET | ~/thumbnails/i0 | `` | 404 | thumbnail
          GET | ~/items?limit=0 | `` | 400 | limit
          GET | ~/items?limit=1&limit=2 | `` | 400 | limit
          GET | /api/selections/strict/none | `` | 404 | feed
          GET | /api/selections/strict/home?usr=1 | `` | 400 | usr
          GET | /api/selections/strict/home/history?after=x | `` | 400 | after
          GET | /api/events?feed=a%2Fb | `` | 400 | feed
          GET | /api/nothing | `` | 404 | path
          GET | /assets/Page.class | `` | 404 | path
          POST | ~/items/i0 | {} | 405 | method
          """)
  void aBadRequestGetsAProblemThatNamesTheField(
      String method, String path, String body, int status, String field) {
    assertProblem(http.send(method, path.replace("~", BASE), body), status, field);
  }

  @Test
  void whatIsTooLargeIsRefused() {
    String items =
        IntStream.range(0, 1_001)
            .mapToObj(i -> "{'id':" + i + "}")
            .collect(Collectors.joining(","));
    String huge = "{'features':[1,2,3],'title':'" + "x".repeat(1_000_000) + "'}";

    assertProblem(http.send("PUT", BASE + "/items/x", huge), 413, "body");
    assertProblem(http.send("PUT", BASE + "/items/" + "x".repeat(2_048), "{}"), 400, "id");
    assertProblem(
        http.send("POST", BASE + "/items", "[" + "0,".repeat(20_000) + "0]"), 413, "body");
    assertProblem(http.send("POST", BASE + "/items", "[".repeat(5_000)), 400, "body");
    assertProblem(
        http.send("POST", "/api/select", "{'size':1001,'items':[" + items + "]}"), 413, "size");
  }

  @Test
  void anotherSitesPageCannotWrite() {
    assertProblem(
        http.send("DELETE", BASE + "/items/i0", "", "Origin", "http://site.invalid"),
        403,
        "Origin");
  }

  @ParameterizedTest
  @CsvSource({
    "GET /api/catalogs, site.invalid, 0, 403, Host",
    "GET /, site.invalid, 0, 403, Host",
    "GET /api/catalogs/%zz, localhost, 0, 400, request",
    "GET /api/catalogs/%ff, localhost, 0, 400, request",
    "GET /api/catalogs?after=%z, localhost, 0, 400, after",
    "POST /api/select, localhost, 8388609, 413, body"
  })
  void soDoesOneThatNoClientLibraryWouldSend(
      String line, String host, int length, int status, String field) throws IOException {
    try (Socket socket =
        http.raw(line + " HTTP/1.0\r\nHost: " + host + "\r\nContent-Length: " + length)) {
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .contains(" " + status + " ", "application/problem+json", "\"field\":\"" + field + "\"");
    }
  }

  @Test
  void aDamagedBodyIsNeverTheServersFault() {
    String good =
        "{'items':[{'id':'a','labels':['x'],'features':[1,2],'cost':1},{'id':2,'features':[0,1]}],"
            + "'options':{'size':2,'limits':{'*':1},'budget':3,'pin':['a'],'sets':2,'decay':0.2}}";
    String damage = "{}[]',:-0e9.\\ n";
    Random random = new Random(0);
    for (int i = 0; i < 300; i++) {
      StringBuilder body = new StringBuilder(good);
      body.setCharAt(random.nextInt(good.length()), damage.charAt(random.nextInt(damage.length())));
      HttpResponse<String> answer = http.send("POST", "/api/select", body.toString());
      assertThat(answer.statusCode()).as(body + " " + answer.body()).isIn(200, 400, 413);
    }
  }

  private static void assertProblem(HttpResponse<String> answer, int status, String field) {
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(status);
    assertThat(answer.headers().allValues("Content-Type"))
        .containsExactly("application/problem+json");
    JsonNode problem = Http.json(answer.body());
    assertThat(problem.path("field").asText()).as(answer.body()).isEqualTo(field);
    assertThat(problem.path("status").asInt()).isEqualTo(status);
    assertThat(problem.path("detail").asText()).isNotEmpty();
  }
}
