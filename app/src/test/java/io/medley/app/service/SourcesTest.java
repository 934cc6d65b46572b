package io.medley.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.medley.server.settings.Settings;
import io.medley.topology.MedleyTopology;
import io.medley.topology.sources.Source;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.kafka.streams.TopologyDescription;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourcesTest {
  private static final Settings NONE =
      Settings.defaults().with(Settings.REGISTRY_URL, "http://127.0.0.1:1");
  private static final Settings ONE = NONE.with("source.shop.topic", "db.products");

  @Test
  void sourcesLeaveEveryOtherPartOfTheTopologyUnderItsNameAndNumber() {
    List<String> without = parts(NONE);
    List<String> withOne = parts(ONE);

    assertThat(withOne).containsAll(without).hasSize(without.size() + 2);
    assertThat(parts(ONE.with("source.a.topic", "db.orders")))
        .map(part -> part.replace("db\\.orders|", ""))
        .isEqualTo(withOne);
  }

  @Test
  void variablesSetASource() throws IOException {
    Settings settings =
        Settings.load(
            null,
            Map.of(
                "MEDLEY_SOURCE_SHOP_TOPIC", "db.products",
                "MEDLEY_SOURCE_SHOP_FLAGS",
                    "--title-column 'Display name' --label-separator \"\""));

    assertThat(Sources.allIn(settings))
        .containsExactly(
            new Source(
                "shop",
                "db.products",
                "shop",
                List.of("--title-column", "Display name", "--label-separator", ""),
                null));
    assertThat(settings.passedThrough()).doesNotContainKey("source.shop.topic");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Settings.load(null, Map.of("MEDLEY_SOURCE_SHOP_FLAG", "x")))
        .withMessageContaining("did you mean MEDLEY_SOURCE_SHOP_FLAGS");
  }

  @ParameterizedTest
  @CsvSource({
    "topic, '', one topic",
    "topic, db.*, one topic",
    "topic, medley.items, own topics",
    "catalog, a/b, slash",
    "flags, --lable-column x, Unknown option",
    "flags, --decimal-mark dot, point or comma"
  })
  void aBadSettingIsRefusedBeforeAnythingStarts(String name, String value, String reason) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Sources(ONE.with("source.shop." + name, value)))
        .withMessageContainingAll("source.shop.", reason);
  }

  @Test
  void theStreamsProtocolIsRefusedByNameButOnlyWithASource() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Sources(ONE.with("group.protocol", "STREAMS")))
        .withMessageContainingAll("group.protocol=streams", "source.shop");
    assertThat(new Sources(NONE.with("group.protocol", "streams")).topics()).isEmpty();
  }

  /** What a part's stored state and offsets depend on: its number, its topics and its stores. */
  private static String identity(TopologyDescription.Subtopology part) {
    return part.id()
        + " "
        + Pattern.compile("\\((topics|stores): (?!\\[]).*")
            .matcher(part.toString())
            .results()
            .map(MatchResult::group)
            .sorted()
            .toList();
  }

  private static List<String> parts(Settings settings) {
    try (MedleyTopology medley = new MedleyTopology(settings.topology())) {
      medley.extend(new Sources(settings));
      return medley.topology().describe().subtopologies().stream()
          .map(SourcesTest::identity)
          .toList();
    }
  }
}
