package io.medley.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.medley.schemas.Feed;
import io.medley.schemas.codec.RecordJson;
import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Options;
import io.medley.solvers.similarity.Similarity;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  @Test
  void theTasksThatHaveStateKeepTheirNumbers() {
    try (MedleyTopology medley =
        new MedleyTopology(
            TopologySettings.from(Map.of("schema.registry.url", "http://127.0.0.1:1")))) {
      List<String> parts =
          medley.topology().describe().subtopologies().stream().map(Object::toString).toList();

      assertThat(parts).hasSize(3);
      assertThat(parts.get(1)).contains("Sub-topology: 1", "Processor: select ");
      assertThat(parts.get(2)).contains("Sub-topology: 2", "Processor: personalize ");
    }
  }

  @Test
  void thePrefixNamesEverythingAndKafkasPropertiesPassThrough() {
    Map<String, String> config =
        Map.of(
            "schema.registry.url", "http://127.0.0.1:1",
            "topic.prefix", "shop",
            "commit.interval.ms", "7");
    try (MedleyTopology medley = new MedleyTopology(TopologySettings.from(config))) {
      assertThat(medley.topics()).hasSize(9).allMatch(topic -> topic.name().matches("shop[.-].*"));
      assertThat(medley.topology().describe().toString()).doesNotContain("medley.");
      assertThat(medley.streamsProperties())
          .containsEntry("application.id", "shop")
          .containsEntry("commit.interval.ms", "7")
          .containsEntry("processing.guarantee", "exactly_once_v2")
          .doesNotContainKey("topic.prefix");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "partitions,0",
    "audience.limit,many",
    "solver.timeout,5",
    "solver.timeout,0s",
    "store.memory.mb,1",
    "embed.models,clip.onnx",
    "embed.models,text=mine.onnx",
    "embed.models,'a=one.onnx,a=two.onnx'",
    "processing.guarantee,at_least_once"
  })
  void aBadSettingIsNamed(String name, String value) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> StreamsProperties.of(TopologySettings.from(Map.of(name, value))))
        .withMessageStartingWith(name);
  }

  @Test
  void aModelThatCannotBeUsedStopsTheStart() {
    Map<String, String> config =
        Map.of("schema.registry.url", "http://127.0.0.1:1", "embed.models", "clip = absent.onnx");

    assertThatIllegalArgumentException()
        .isThrownBy(() -> new MedleyTopology(TopologySettings.from(config)))
        .withMessage("embed.models: cannot use the model absent.onnx: no such file");
  }

  @Test
  void anEmptyFeedAsksForTheSolversDefaults() {
    assertThat(options("{}")).usingRecursiveComparison().isEqualTo(Options.builder().build());
  }

  @Test
  void theTuningOfAFeedReachesTheOptions() {
    String feed =
        """
        {'objective':'log-det','similarity':'exp-distance','decay':3,'diversity':0.25,
         'epsilon':0.3,'seed':4,'sets':5,'keepProbability':0.6,'noRefine':true}""";
    Options.Builder expected = Options.builder().objective(ObjectiveKind.LOG_DET).diversity(0.25);
    expected.similarity(Similarity.expDistance(3)).epsilon(0.3).seed(4).sets(5);

    assertThat(options(feed))
        .usingRecursiveComparison()
        .isEqualTo(expected.keepProbability(0.6).refine(false).build());
  }

  private static Options options(String json) {
    return Conversions.options(RecordJson.read(Rig.json(json), Feed.class));
  }
}
