package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.app.Cli;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(600)
class EmbeddingEndToEndTest {
  @TempDir Path temp;
  private Deployment service;
  private Http http;
  private Path films;

  @BeforeEach
  void writeFilms() throws IOException {
    service = Deployment.embedded();
    http = new Http(service.http(), null);
    films =
        Files.writeString(
            temp.resolve("films.csv"),
            """
            id,title,plot
            1,Jaws,A great white shark attacks swimmers
            2,Jaws 2,Swimmers flee from another shark
            3,WALL-E,A lonely robot tidies the rubbish
            4,Casablanca,Old lovers meet again in wartime
            """);
  }

  @Test
  void aLiveFeedChoosesAsSelectDoes() {
    Cli selected = Cli.run("select", films.toString(), "--size=3", "--format=json");
    Selection expected = RecordJson.read(selected.out(), Selection.class);

    service.medley("load", films, "--catalog", "described");
    awaitVectors("described", "text", 4);
    service.medley("feed", "set", "described/home", "--size=3");

    assertThat(service.current("described/home").getItems()).isEqualTo(expected.getItems());
    assertThat(http.send("GET", "/metrics", "").body())
        .contains("medley_embedding_waiting{catalog=\"described\"} 0.0")
        .containsPattern("medley_embedded_total [1-9]");
  }

  @Test
  void theEmbedderOfALoadAlsoServesItemsThatComeOverHttp() {
    service.medley("load", films, "--catalog", "worded-later", "--embed", "words");
    http.ok("PUT", "/api/catalogs/worded-later/items/5", "{'description':'Ein Hai greift an'}");

    assertThat(awaitVectors("worded-later", "words", 5).path("dimension").asInt()).isEqualTo(1_024);
  }

  @Test
  void suppliedFeaturesJoinEmbeddedOnesOverHttpIfTheyAreAsLong() {
    String items = "/api/catalogs/mixed/items/";
    service.medley("load", films, "--catalog", "mixed", "--embed", "words");
    awaitVectors("mixed", "words", 4);

    http.ok("PUT", items + "0", "{'features':[1" + ",0".repeat(1_023) + "]}");
    awaitVectors("mixed", "words", 5);
    http.ok("PUT", items + "6", "{'description':'A ghost'}");
    awaitVectors("mixed", "words", 6);

    assertThat(http.send("PUT", items + "7", "{'features':[1,0]}").body())
        .contains("2 features, but the catalogue's items have 1024");
  }

  @Test
  void aTableThatComesWithFeedbackLearnsItsFeatures() throws IOException {
    Path log = Files.writeString(temp.resolve("log.csv"), "user,item\nann,1\nann,2\nbo,1\n");

    service.medley("load", films, "--ratings", log, "--catalog", "rated-plots");

    http.until(
        "/api/catalogs/rated-plots",
        got -> got.at("/settings/embed").asText().equals("none") && got.path("embedding").isNull());
  }

  @Test
  void anEmbedderThatCannotWorkIsRefusedOverHttpAndByTheCommands() throws IOException {
    Path log = Files.writeString(temp.resolve("log.csv"), "user,item\nann,1\n");
    service.medley("load", films, "--catalog", "unpictured", "--embed", "words");

    HttpResponse<String> answer =
        http.send("PATCH", "/api/catalogs/unpictured", "{'embed':'pixels'}");
    assertThat(answer.statusCode()).isEqualTo(400);
    assertThat(answer.body()).contains("reads a thumbnail", "\"field\":\"embed\"");
    for (Cli refused :
        List.of(
            service.attempt("catalog", "set", "unpictured", "--embed=pixels"),
            service.attempt("load", log, "--catalog=unpictured", "--embed=look"))) {
      assertThat(refused.exitCode()).isNotZero();
      assertThat(refused.err()).contains("reads a thumbnail", "the settings are unchanged");
    }

    assertThat(service.medley("catalog", "list").lines()).contains("unpictured --embed words");
    awaitVectors("unpictured", "words", 4);
  }

  @Test
  void aLoadMayBringTheTextThatItsEmbedderNeeds() {
    http.ok("POST", "/api/catalogs/bare/items?wait=true", "[{'id':1},{'id':2}]");
    service.medley("load", films, "--catalog", "bare", "--embed", "words");
    awaitVectors("bare", "words", 4);
  }

  private JsonNode awaitVectors(String catalog, String model, int items) {
    return http.until(
        "/api/catalogs/" + catalog,
        got ->
            got.path("items").asInt() == items
                && got.at("/embedding/model").asText().equals(model)
                && got.at("/embedding/waiting").asInt() == 0);
  }
}
