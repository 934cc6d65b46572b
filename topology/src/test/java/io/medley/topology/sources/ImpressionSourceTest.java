package io.medley.topology.sources;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Impression;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ImpressionSourceTest {
  private static final String ANNS = "'user_id':'ann','items':['b','a'],'feed':'home'";

  private final SourceRig source = new SourceRig("event=impression");

  @Test
  void aRowWithAListIsAnImpression() {
    source.send(null, "{%s,'selection':'s1','timestamp':'2024-01-01T00:00:00Z'}".formatted(ANNS));

    assertThat(source.impressions)
        .containsExactly(
            Map.entry(
                "shop/ann", new Impression(List.of("b", "a"), "s1", "home", 1_704_067_200_000L)));
    assertThat(source.feedback).isEmpty();
  }

  @Test
  void aRowIsSentOnceWhateverBecomesOfIt() {
    source.change("c", 1, ANNS + ",'note':'x'").change("u", 1, ANNS + ",'note':'y'");
    source.restart("event=impression").change("r", 1, ANNS + ",'note':'y'").change("d", 1, null);

    assertThat(source.impressions).hasSize(1);
    assertThat(source.impressions.get(0).getValue().getTimestamp()).isGreaterThan(SourceRig.START);
    assertThat(source.feedback).isEmpty();
    assertThat(source.reasons).isEmpty();
  }

  @Test
  void listsThatAreKeyedByTheirUserAllCount() {
    source.send("{'user_id':'ann'}", "{'user_id':'ann','items':['a']}");
    source.send("{'user_id':'ann'}", "{'user_id':'ann','items':['b']}");

    assertThat(source.impressions).hasSize(2);
  }

  @Test
  void aRowWithoutItemsIsADeadLetter() {
    source.change("c", 1, ANNS).change("c", 2, "'user_id':'bob','items':null,'feed':'home'");

    assertThat(source.reasons).singleElement().asString().contains("items is empty");
  }

  @Test
  void anErasedUsersRowsLeaveTheCopyAndASnapshotBringsNothingBack() {
    source.change("c", 1, "'user_id':'bob','items':['a'],'feed':'home'").change("c", 2, ANNS);

    source.erase("ann").settle().change("r", 2, ANNS);

    assertThat(source.impressions).hasSize(2);
    assertThat(source.stored()).noneMatch(entry -> entry.contains("ann"));
  }

  @Test
  void aRowWithOneItemStaysFeedback() {
    source.change("c", 1, "'user_id':'ann','item_id':'a'");

    assertThat(source.impressions).isEmpty();
    assertThat(source.feedback).hasSize(1);
  }
}
