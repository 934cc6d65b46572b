package io.medley.compatibility;

import static io.medley.compatibility.SampleData.FILMS;
import static io.medley.compatibility.SampleData.ids;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.app.embedded.EmbeddedBroker;
import io.medley.app.registry.EmbeddedRegistry;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Today's build starts beside a release, on one cluster. */
@Tag("long")
class RollingUpgradeTest {
  private static final String HOME = "/api/selections/films/home";

  @ParameterizedTest
  @ValueSource(strings = {Build.FIRST, Build.LAST})
  void todaysBuildServesBesideTheReleaseAndProcessesOnlyAfterIt(String name, @TempDir Path folder)
      throws Exception {
    Build released = Build.release(name);
    try (EmbeddedBroker kafka = EmbeddedBroker.start(folder.resolve("kafka"), 0, Map.of());
        EmbeddedRegistry registry = EmbeddedRegistry.start(kafka.address(), 0)) {
      String[] cluster = {
        "--bootstrap-servers=" + kafka.address(), "--schema-registry-url=" + registry.url()
      };
      try (RunningService release = new RunningService(released, folder.resolve("a"), cluster);
          RunningService today = new RunningService(Build.today(), folder.resolve("b"), cluster)) {
        Build.today().run(today.command("catalog", "set", "films", "--repeat-after=7d"));
        today.write("POST", FILMS + "/items", "[" + SampleData.film(1) + "]");
        today.write("PUT", FILMS + "/feeds/home", "{'interval':'50ms'}");
        JsonNode before = today.awaitAnswer(HOME, set -> ids(set).size() == 1);
        assertThat(release.get(FILMS).path("items").asInt()).isOne();
        assertThat(today.send("GET", FILMS, "").statusCode()).isEqualTo(503);

        release.stop();
        today.write("POST", FILMS + "/items", "[" + SampleData.film(2) + "]");

        JsonNode after = today.awaitAnswer(HOME, set -> ids(set).size() == 2);
        assertThat(after.path("version").asLong()).isGreaterThan(before.path("version").asLong());
        today.awaitAnswer(FILMS, got -> got.at("/settings/repeatAfter").asText().equals("7d"));
      }
    }
  }
}
