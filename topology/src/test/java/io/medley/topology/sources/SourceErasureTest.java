package io.medley.topology.sources;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.DeadLetterHeaders;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An erased user's rows leave a source's copy, though the database still has them. */
class SourceErasureTest {
  private static final String ANN = "zuleika";
  private static final String LIKE = "'user_id':'%s','item_id':'%s','kind':'like','note':'%s'";
  private static final String RATING = "'user_id':'%s','movie_id':'up','rating':%s";

  private final SourceRig shop = new SourceRig();

  @ParameterizedTest
  @ValueSource(strings = {"event=", "removed=", "flags=--item-column item_id"})
  void theirRowsGoAndOthersStayThroughARestartUnderAnySettings(String setting) {
    IntStream.range(0, 1_100)
        .forEach(id -> offer("c", id, LIKE.formatted(id % 100 == 0 ? ANN : "bob", id, "")));
    shop.settle().feedback.clear();

    shop.erase(ANN).tick();
    shop.restart(setting);
    assertNothingIsStoredOrSent();
    shop.restart().change("d", 1, null);
    assertThat(shop.feedback).singleElement().matches(sent -> sent.getValue().getRetract());
  }

  @Test
  void aRemovedSourceStillErases() {
    shop.change("c", 1, LIKE.formatted(ANN, "tea", "")).feedback.clear();
    shop.restart("removed=").erase(ANN).settle();
    assertNothingIsStoredOrSent();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSnapshotOrAChangeToAnotherColumnBringsNothingBack(boolean afterThePass) {
    shop.change("c", 1, LIKE.formatted(ANN, "tea", "")).feedback.clear();
    shop.erase(ANN);
    if (afterThePass) {
      shop.settle();
    }
    offer("u", 1, LIKE.formatted(ANN, "tea", "Very good."));
    shop.change("r", 1, LIKE.formatted(ANN, "tea", "Very good."));
    shop.change("r", 2, LIKE.formatted(ANN, "jam", ""));
    shop.change("u", 1, LIKE.formatted(ANN, "tea", "Not bad.")).change("d", 1, null);
    assertNothingIsStoredOrSent();
  }

  @Test
  void norDoesSuchAChangeWithoutAPrimaryKey() {
    String update = "{'op':'u','before':{%s},'after':{%s}}";
    List<String> versions =
        List.of("a", "b", "c").stream().map(note -> LIKE.formatted(ANN, "tea", note)).toList();
    shop.send(null, "{'op':'c','after':{%s}}".formatted(versions.get(0))).feedback.clear();
    shop.erase(ANN).send(null, update.formatted(versions.get(0), versions.get(1)));
    shop.send(null, update.formatted(versions.get(1), versions.get(2)));
    assertNothingIsStoredOrSent();
  }

  @Test
  void whatTheyDoAfterwardsCountsAndOutlastsLaterPasses() {
    shop.change("c", 1, RATING.formatted(ANN, 5)).erase(ANN).settle().feedback.clear();
    shop.change("u", 1, RATING.formatted(ANN, 2)).change("u", 1, RATING.formatted(ANN, 5));
    shop.change("r", 1, RATING.formatted(ANN, 5)).erase("bob").settle();
    assertThat(shop.standing()).containsExactly(ANN + " up");
    shop.change("d", 1, null);
    assertThat(shop.standing()).isEmpty();
  }

  @Test
  void aFlatRowThatIsDeletedAndWrittenAgainIsNew() {
    String key = "{'user_id':'%s','movie_id':'up'}".formatted(ANN);
    String row = "{" + RATING.formatted(ANN, 5) + "}";
    shop.send(key, row).erase(ANN).settle().feedback.clear();
    shop.send(key, row);
    assertNothingIsStoredOrSent();
    assertThat(shop.send(key, null).send(key, row).standing()).containsExactly(ANN + " up");
  }

  @Test
  void takingBackANewRowDoesNotSendAnErasedOneAgain() {
    shop.change("c", 1, RATING.formatted(ANN, 5)).feedback.clear();
    shop.erase(ANN);
    offer("c", 2, RATING.formatted(ANN, 1));
    assertThat(shop.change("d", 2, null).standing()).isEmpty();
  }

  @Test
  void eventsLeaveTheSampleAndTheGuessStaysTheSame() {
    shop.restart("event=play").send(ANN, "{'user':'%s','item':'tea','plays':3}".formatted(ANN));
    shop.erase(ANN).settle().feedback.clear();
    assertNothingIsStoredOrSent();
    shop.restart("event=play").send("bob", "{'user':'bob','item':'jam','plays':2}");
    assertThat(shop.standing()).containsExactly("bob jam");
    assertThat(shop.feedback.get(0).getValue().getValue()).isEqualTo(2);
  }

  @Test
  void aRefusedRowNamesItsUserAndGoesWithThem() {
    shop.change("c", 1, RATING.formatted("bob", 5)).change("c", 2, RATING.formatted(ANN, "'?!'"));
    assertThat(shop.refusedUsers).containsExactly("shop/" + ANN);
    assertThat(shop.letters.get(0).headers().lastHeader(DeadLetterHeaders.USER).value())
        .isEqualTo(("shop/" + ANN).getBytes(UTF_8));
    shop.feedback.clear();
    shop.erase(ANN).settle().change("r", 2, RATING.formatted(ANN, "'?!'"));
    assertNothingIsStoredOrSent();
    assertThat(shop.letters).hasSize(1);
  }

  @Test
  void aSnapshotsRowWithoutATimeIsMarkedAsOlderThanAnyErasure() {
    shop.change("r", 1, RATING.formatted(ANN, 5)).change("c", 2, RATING.formatted("bob", 5));
    assertThat(shop.undated).containsExactly("shop/" + ANN);
  }

  @Test
  void aDropTakesAllFeedbackAndASnapshotFillsTheCatalogueAgain() {
    shop.change("c", 1, RATING.formatted(ANN, 5)).feedback.clear();
    shop.erase(null).settle();
    assertNothingIsStoredOrSent();
    assertThat(shop.change("r", 1, RATING.formatted(ANN, 5)).standing())
        .containsExactly(ANN + " up");
  }

  @Test
  void itTakesARemovedSourcesItemsToo() {
    shop.change("c", 1, "'title':'Teapot','genres':'Kitchen'")
        .restart("removed=")
        .erase(null)
        .settle();
    assertThat(shop.stored()).noneMatch(entry -> entry.matches("(?s).*(Teapot|Kitchen|shop/1).*"));
  }

  private void offer(String op, int id, String columns) {
    shop.offer("{'id':" + id + "}", "{'op':'%s','after':{'id':%d,%s}}".formatted(op, id, columns));
  }

  private void assertNothingIsStoredOrSent() {
    assertThat(shop.stored()).noneMatch(entry -> entry.contains(ANN));
    assertThat(shop.feedback).isEmpty();
  }
}
