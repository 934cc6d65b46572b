package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.app.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code medley apply}, on the shared service. */
@Tag("long")
class ApplyTest {
  private static Deployment service;
  private static Http http;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws IOException {
    service = Deployment.embedded();
    http = new Http(service.http(), null);
  }

  @Test
  void applyMakesFeedsAndSettingsMatchTheManualsFile() throws IOException {
    String manual = Files.readString(Path.of(System.getProperty("medley.root"), "docs/jobs.md"));
    Path file =
        Files.writeString(
            folder.resolve("shop.json"),
            "\uFEFF" + manual.split("```json\n", 2)[1].split("```", 2)[0]);
    service.medley("feed", "set", "applied/home", "--size", 5);
    service.medley("feed", "set", "applied/old");
    service.medley("feed", "set", "applied-too/old");

    String planned = service.medley("apply", file, "--catalog", "applied", "--dry-run");
    assertThat(planned.lines())
        .containsExactly(
            "~ applied",
            "    --event: (none) -> purchase=3.0",
            "    --repeat-after: (none) -> 30d",
            "+ applied/for-you --size 10 --personal",
            "~ applied/home",
            "    --size: 5 -> 12",
            "- applied/old",
            "dry run: nothing was changed");
    assertThat(planned).startsWith(service.medley("apply", file, "--catalog", "applied"));

    JsonNode feeds = http.get("/api/catalogs/applied/feeds");
    assertThat(feeds.findValuesAsText("name")).containsExactly("for-you", "home");
    assertThat(feeds.findValuesAsText("size")).contains("12");
    assertThat(http.get("/api/catalogs/applied").at("/settings/repeatAfter").asText())
        .isEqualTo("30d");
    assertThat(service.medley("apply", file, "--catalog", "applied"))
        .startsWith("nothing to change");
    assertThat(service.medley("feed", "list")).contains("applied-too/old");
  }

  @Test
  void anApplyThatIsKilledIsFinishedByAnother() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("feeds.json"),
            "{\"catalog\": \"half-applied\", \"feeds\": {\"a\": {}, \"b\": {}}}");
    service.medley("feed", "set", "half-applied/old");

    Kill.afterSending(1, "medley.feeds", service, "apply", file);

    assertThat(service.medley("apply", file).lines())
        .containsExactly("+ half-applied/b --size 10", "- half-applied/old");
    assertThat(http.get("/api/catalogs/half-applied/feeds").findValuesAsText("name"))
        .containsExactly("a", "b");
  }

  @Test
  void applyChangesNothingIfAnyOfTheFileIsWrong() throws IOException {
    String start = "{'catalog':'unapplied','settings':{'halfLife':'1d'},'feeds':{'a':{},";
    Map<String, String> mistakes =
        Map.of(
            "'z':{'diversity':2}}}",
            "feeds.z: diversity must be",
            "'z':{'sise':2}}}",
            "sise",
            "'a':{}}}",
            "feeds.a is given twice",
            "'y/z':{}}}",
            "cannot hold a slash",
            "'z':{}},'feed':{}}",
            "unknown field",
            "'z':{",
            "bad.json");
    for (Map.Entry<String, String> mistake : mistakes.entrySet()) {
      Path file = folder.resolve("bad.json");
      Files.writeString(file, (start + mistake.getKey()).replace("'", "\""));
      Cli result = service.attempt("apply", file);
      assertThat(result.exitCode()).isEqualTo(2);
      assertThat(result.err()).contains(mistake.getValue());
    }
    assertThat(service.medley("feed", "list") + service.medley("catalog", "list"))
        .doesNotContain("unapplied");
  }
}
