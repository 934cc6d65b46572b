package io.medley.topology.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.topology.embedding.DefaultEmbedding;
import io.medley.topology.embedding.VectorShape;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What stored data depends on: the bytes of a plan, and where each item belongs. */
class PlanFormatTest {
  private static final String STORED =
      "02bf6776657273696f6e07666c61796f7574bf667368617264730367736574746c6564f56573696e6365"
          + "05ff64636f7079bf6573746167656557484f4c456573696e636506ff65656d6265646474657874657368"
          + "617065bf6964696d656e73696f6e19018068656d6265646465726474657874656d6f64656c6474657874"
          + "67756e61736b65646b454d424544535f54455854ff6b726174696e675363616c6564312e2e35ff";

  @Test
  void aStoredPlanStillOpens() {
    VectorShape shape = new VectorShape(384, "text", "text", DefaultEmbedding.EMBEDS_TEXT);
    Plan plan =
        new Plan(7, new Plan.Layout(3, true, 5), new Plan.Copy(Plan.Stage.WHOLE, 6), "text", shape);

    assertThat(Plan.fromBytes(HexFormat.of().parseHex(STORED))).isEqualTo(plan);
    assertThat(Plan.fromBytes(plan.toBytes())).isEqualTo(plan);
  }

  @Test
  void messagesKeepTheNamesThatTheyAreSentUnder() {
    assertThat(
            Stream.of(ToShard.class, ToOwner.class)
                .flatMap(kind -> Stream.of(kind.getPermittedSubclasses()))
                .map(Class::getSimpleName))
        .contains(
            "NewPlan",
            "Detour",
            "Moves",
            "BriefBegins",
            "BriefEnds",
            "OfferWanted",
            "Members",
            "SampleChanges",
            "Ping",
            "ModelPart",
            "Windows",
            "Started",
            "ReportBegins",
            "Contribution",
            "Departures",
            "Status",
            "FeedbackChanged",
            "HistoryPage",
            "HistoriesAreLocal",
            "WholeWindows");
  }

  @Test
  void aWindowThatAReleaseSentIsNotLive() {
    byte[] sent = MessageFormat.write(Map.of("item", "a", "pseudonym", "p", "major", true));

    assertThat(MessageFormat.read(sent, ToShard.Window.class))
        .isEqualTo(new ToShard.Window("a", "p", null, true, false));
  }

  @Test
  void itemsKeepTheirShards() {
    assertThat(IntStream.range(0, 12).map(id -> Placement.shardOf("i" + id, 16)))
        .containsExactly(14, 4, 3, 15, 3, 10, 3, 1, 15, 0, 10, 12);
  }

  @Test
  void aNewShardTakesItsShareAndNothingElseMoves() {
    List<String> moved =
        IntStream.range(0, 10_000)
            .mapToObj(Integer::toString)
            .filter(id -> Placement.shardOf(id, 4) != Placement.shardOf(id, 5))
            .toList();

    assertThat(moved).hasSizeBetween(1_850, 2_150).allMatch(id -> Placement.shardOf(id, 5) == 4);
  }
}
