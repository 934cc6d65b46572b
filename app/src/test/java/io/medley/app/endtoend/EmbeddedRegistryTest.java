package io.medley.app.endtoend;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmbeddedRegistryTest {
  private String url;

  @BeforeEach
  void findTheRegistry() throws IOException {
    url = Deployment.embedded().registry();
  }

  @Test
  void aSchemaHasOneIdUnderEverySubject() {
    Reply first = post("/subjects/one/versions", schema("same:int"));
    Reply again = post("/subjects/one/versions", schema("same:int"));
    Reply elsewhere = post("/subjects/two%2Fparts/versions", schema("same:int"));
    String byId = "/schemas/ids/" + first.text("id");

    assertThat(again).isEqualTo(first).isEqualTo(elsewhere);
    assertThat(get("/subjects/one/versions").body()).hasToString("[1]");
    assertThat(get(byId + "/subjects").body()).hasToString("[\"one\",\"two/parts\"]");
    assertThat(get(byId)).isEqualTo(get("/schemas/guids/" + first.text("guid")));
    assertThat(get(byId + "/schema").body()).hasToString(get(byId).text("schema"));
    assertThat(post("/subjects/one", schema("same:int")))
        .isEqualTo(get("/subjects/one/versions/latest"));
  }

  // Each subject starts with a:int, and then takes the second schema.
  @ParameterizedTest
  @CsvSource({
    "BACKWARD, a:int, a:long, true",
    "BACKWARD, a:int, a:int b:int, false",
    "BACKWARD, a:int b:int=0, a:int b:int, true",
    "BACKWARD_TRANSITIVE, a:int b:int=0, a:int b:int, false",
    "FORWARD, a:int, a:long, false",
    "FORWARD, a:int, a:int b:int, true",
    "FORWARD, a:int=0, b:int, true",
    "FORWARD_TRANSITIVE, a:int=0, b:int, false",
    "FULL, a:int, a:long, false",
    "FULL, a:int, a:int b:int, false",
    "FULL, a:int=0, b:int=0, true",
    "FULL_TRANSITIVE, a:int=0, b:int=0, false",
    "NONE, a:int, a:string, true"
  })
  void theLevelDecidesWhatMayFollow(String level, String second, String next, boolean allowed) {
    String subject = (level + second + next).replaceAll("\\W", "-");
    String versions = "/subjects/" + subject + "/versions";
    Reply.to("PUT", url + "/config/" + subject, "{\"compatibility\": \"" + level + "\"}");
    post(versions, schema("a:int"));
    assertThat(post(versions, schema(second)).status()).isEqualTo(200);

    Reply verdict = post("/compatibility" + versions + "?verbose=true", schema(next));

    assertThat(verdict.body().path("is_compatible").asBoolean()).isEqualTo(allowed);
    assertThat(verdict.body().path("messages").isEmpty()).isEqualTo(allowed);
    assertThat(post(versions, schema(next)).status()).isEqualTo(allowed ? 200 : 409);
  }

  @Test
  void aDeletedSubjectStartsAfreshButItsSchemaKeepsItsId() {
    String id = post("/subjects/gone/versions", schema("old:int")).text("id");

    assertThat(delete("/subjects/gone?permanent=true").text("error_code")).isEqualTo("40405");
    assertThat(delete("/subjects/gone").body()).hasToString("[1]");
    assertThat(get("/subjects/gone/versions").text("error_code")).isEqualTo("40401");
    assertThat(post("/subjects/gone/versions", schema("other:int")).text("version")).isEqualTo("2");
    assertThat(delete("/subjects/gone/versions/1?permanent=true").body()).hasToString("1");
    assertThat(get("/subjects/gone/versions?deleted=true").body()).hasToString("[2]");
    assertThat(get("/schemas/ids/" + id).text("schema")).contains("old");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          GET  | /schemas/ids/99999                         | ''                     | 404 | 40403
          GET  | /schemas/guids/nonsense                    | ''                     | 404 | 40403
          GET  | /subjects/nobody/versions/1                | ''                     | 404 | 40401
          GET  | /subjects/medley.items-value/versions/99   | ''                     | 404 | 40402
          GET  | /subjects/medley.items-value/versions/zero | ''                     | 422 | 42202
          GET  | /config/nobody                             | ''                     | 404 | 40408
          GET  | /nowhere                                   | ''                     | 404 | 404
          PUT  | /config                                    | {"compatibility": "X"} | 422 | 42203
          POST | /subjects/medley.items-value               | {"schema": "[]"}       | 404 | 40403
          POST | /subjects/bad/versions                     | {"schema": "{"}        | 422 | 42201
          POST | /subjects/bad/versions                     | ''                     | 422 | 42201
          POST | /subjects/bad/versions                     | {"schemaType": "JSON"} | 422 | 42201
          POST | /subjects/bad/versions                     | {                      | 400 | 400
          """)
  void aRefusalCarriesConfluentsErrorCode(
      String method, String path, String body, int status, String code) {
    Reply reply = Reply.to(method, url + path, body);

    assertThat(reply.status()).isEqualTo(status);
    assertThat(reply.text("error_code")).isEqualTo(code);
    assertThat(reply.text("message")).isNotEmpty();
  }

  @Test
  void anotherProducersRecordMayFollowMedleysOwnOnAnInputTopicOnly() {
    assertThat(post("/subjects/medley.feedback-value/versions", schema("item:string")).status())
        .isEqualTo(200);
    assertThat(post("/subjects/medley.selections-value/versions", schema("item:string")).status())
        .isEqualTo(409);
  }

  @Test
  void onlyItsOwnOriginMayWrite() {
    String versions = url + "/subjects/origin/versions";

    assertThat(
            Reply.to("POST", versions, schema("a:int"), "Origin", "http://site.invalid").status())
        .isEqualTo(403);
    assertThat(Reply.to("POST", versions, schema("a:int"), "Origin", "null").status())
        .isEqualTo(403);
    assertThat(Reply.get(versions).status()).isEqualTo(404);
    assertThat(Reply.to("POST", versions, schema("a:int"), "Origin", url).status()).isEqualTo(200);
  }

  @ParameterizedTest
  @CsvSource({"localhost:1, 200", "site.invalid, 403", "127.0.0.1.site.invalid, 403"})
  void aForeignHostHeaderIsRefused(String host, int status) throws IOException {
    URI address = URI.create(url);
    try (Socket socket = new Socket(address.getHost(), address.getPort())) {
      String request = "GET /subjects HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n";
      socket.getOutputStream().write(request.getBytes(US_ASCII));

      assertThat(new String(socket.getInputStream().readAllBytes(), US_ASCII))
          .startsWith("HTTP/1.1 " + status);
    }
  }

  /** The request for a record whose fields are written {@code name:type} or {@code name:type=0}. */
  private static String schema(String fields) {
    var record = Reply.JSON.createObjectNode().put("type", "record").put("name", "R");
    var list = record.putArray("fields");
    for (String field : fields.split(" ")) {
      String[] parts = field.split("[:=]");
      var entry = list.addObject().put("name", parts[0]).put("type", parts[1]);
      if (parts.length > 2) {
        entry.put("default", 0);
      }
    }
    return Reply.JSON.createObjectNode().put("schema", record.toString()).toString();
  }

  private Reply get(String path) {
    return Reply.get(url + path);
  }

  private Reply post(String path, String body) {
    return Reply.to("POST", url + path, body);
  }

  private Reply delete(String path) {
    return Reply.to("DELETE", url + path, "");
  }
}
