package io.medley.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.DeadLetterHeaders;
import io.medley.schemas.FeedbackHeaders;
import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Model;
import io.medley.topology.items.ShardStores;
import io.medley.topology.learning.StoredModel;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.users.UserContext;
import io.medley.topology.view.Views;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PersonalFeedsTest {
  private static final String FEED = "{'personal':true,'size':2,'diversity':0}";

  @AutoClose private Service service;
  private final Map<String, Long> versions = new HashMap<>();

  @BeforeEach
  void start(@TempDir Path folder) {
    service = new Service(folder, Map.of("history.limit", "6", "partitions", "1"));
  }

  @Test
  void aUserGetsItemsLikeTheirsAndEveryoneElseTheSharedSet() {
    suppliedFilms();
    service.feed("films/me", FEED);
    assertThat(settle()).containsExactly("me 1 feed [x1, x2]");

    like("ann", "y1");
    assertThat(settle()).containsExactly("me/ann 1 feedback [y2, y3]");

    service.feedback("films/ann", "{'item':'y2'}");
    assertThat(settle()).containsExactly("me/ann 2 feedback [y3, y4]");

    service.feedback("films/ann", "{'item':'y3','kind':'DISLIKE'}");
    like("ann", "x4");
    like("ann", "x3");
    assertThat(settle()).containsExactly("me/ann 3 feedback [x2, x1]");
  }

  @Test
  void anImpressionHidesNothingAndALikeFromTheFutureCanBeUndone() {
    suppliedFilms();
    service.feed("films/me", FEED);
    settle();
    service.feedback("films/ann", "{'item':'y1'}");
    service.feedback("films/ann", "{'item':'y2','event':'impression'}");
    service.feedback("films/ann", "{'item':'x1','kind':'LIKE','timestamp':4070908800000}");
    service.feedback("films/ann", "{'item':'x1','event':'unlike'}");

    assertThat(settle()).containsExactly("me/ann 1 feedback [y2, y3]");
  }

  @Test
  void knownUsersGetSetsFromANewFeedAndNullsWhenItGoes() {
    suppliedFilms();
    like("ann", "y1");
    like("bo/b", "x1");
    assertThat(settle()).isEmpty();

    service.feed("films/me", FEED);
    assertThat(settle())
        .containsExactlyInAnyOrder(
            "me 1 feed [x1, x2]", "me/ann 1 feed [y2, y3]", "me/bo/b 1 feed [x2, x3]");

    service.feed("films/me", null);
    assertThat(settle()).containsExactlyInAnyOrder("me null", "me/ann null", "me/bo/b null");
    assertThat(keys(UserContext.STORE))
        .allMatch(key -> key.matches("(history|user|outbox|versions|pairs)/.*"));

    service.feed("films/me", FEED);
    assertThat(settle()).contains("me/ann 2 feed [y2, y3]");

    service.feed("films/me", "{'size':2,'diversity':0}");
    assertThat(settle()).containsExactlyInAnyOrder("me/ann null", "me/bo/b null");
  }

  @Test
  void anItemThatIsDeletedOrExpiresLeavesOnlyTheSetsThatHoldIt() {
    suppliedFilms();
    service.item("films/y3", "{'features':[0.2,1],'expiresAt':%s}".formatted(inMillis(900)));
    service.feed("films/me", FEED);
    like("ann", "y1");
    like("bob", "x1");
    settle();

    service.item("films/y2", null);
    assertThat(settle()).containsExactly("me/ann 2 item-deleted [y3, y4]");

    assertThat(after(Duration.ofMillis(400))).containsExactly("me/ann 3 item-expired [y4, x4]");
  }

  @Test
  void aRelabelledMemberMakesWayIfItBreaksALimit() {
    suppliedFilms();
    service.feed("films/me", "{'personal':true,'size':2,'diversity':0,'limits':{'Adult':0}}");
    like("ann", "y1");
    settle();

    service.item("films/y2", "{'features':[0.1,1],'labels':['Adult']}");

    assertThat(settle()).containsExactly("me/ann 2 item-changed [y3, y4]");
  }

  @Test
  void aMemberWhoseNewVectorIsTooSimilarMakesWay() {
    suppliedFilms();
    service.feed("films/me", "{'personal':true,'size':2,'diversity':0,'maxSimilarity':0.999}");
    like("ann", "y1");
    settle();

    service.item("films/y2", "{'features':[0.2,1],'score':4}");

    assertThat(settle()).singleElement().asString().contains("me/ann 2 item-changed", "y4");
  }

  @Test
  void feedbackThatComesBeforeItsItemCountsOnceTheItemIsThere() {
    suppliedFilms();
    for (int i = 0; i < 40; i++) {
      service.item("films/filler" + i, "{'features':[-1,-1]}");
    }
    service.feed("films/me", FEED);
    like("ann", "late");
    assertThat(settle()).contains("me/ann 1 feedback [x1, x2]");

    service.item("films/late", "{'features':[0,1]}");

    assertThat(settle()).containsExactly("me/ann 2 interval [y1, y2]");
  }

  @Test
  void theSameRatingSentTwiceCountsOnce() {
    learnedFilms();
    service.feed("films/me", FEED);
    String rating = "{'item':'x1','kind':'RATING','value':5}";
    service.feedback("films/ann", rating);
    like("ann", "y1");
    after(Duration.ofMinutes(2));
    after(Duration.ofHours(2));
    CatalogItem before = seen("x1");

    service.feedback("films/ann", rating);

    assertThat(after(Duration.ofHours(2))).isEmpty();
    assertThat(seen("x1").score()).isEqualTo(before.score()).isEqualTo(7);
    assertThat(seen("x1").features()).isEqualTo(before.features());
  }

  @Test
  void learnedVectorsFindWhatSimilarUsersLikedAndANewItemByItsLabel() {
    learnedFilms();
    service.item("films/new", "{'labels':['y']}");
    service.feed("films/me", "{'personal':true,'size':4,'diversity':0}");
    after(Duration.ofMinutes(2));

    like("ann", "y1");

    assertThat(settle())
        .filteredOn(set -> set.startsWith("me/ann"))
        .singleElement()
        .asString()
        .contains("y2", "y3", "y4", "new");
    assertThat(seen("y1").features()).hasSize(Model.DIMENSION);
    assertThat(service.medley.catalogs().item(new Key("films", "y1")).getFeatures()).isEmpty();
  }

  @Test
  void suppliedFeaturesAndScoresAreNeverOverwritten() {
    suppliedFilms();
    like("ann", "y1");
    after(Duration.ofMinutes(2));

    assertThat(seen("y1").features()).containsExactly(0, 1);
    assertThat(seen("y1").score()).isEqualTo(4);
  }

  @Test
  void aSlightlyNewerModelLeavesIdleUsersAloneUntilTheRefresh() {
    learnedFilms();
    service.feed("films/me", FEED);
    like("ann", "y1");
    after(Duration.ofMinutes(2));
    after(Duration.ofHours(2));
    float[] before = seen("y4").features();

    like("bob", "y4");
    List<String> soon = after(Duration.ofMinutes(2));

    assertThat(seen("y4").features()).isNotEqualTo(before);
    assertThat(soon).allMatch(line -> line.startsWith("me/bob ") || line.startsWith("me "));
    assertThat(after(Duration.ofHours(2))).anyMatch(line -> line.matches("me/[^b].* interval.*"));
  }

  @Test
  void erasureLeavesNoTraceInAnyStoreOrInTheVectorsAndVersionsCarryOn() {
    learnedFilms();
    service.feed("films/me", FEED);
    after(Duration.ofMinutes(2));
    float[] without = seen("y1").features();
    like("ann", "y1");
    like("ann", "x1");
    after(Duration.ofMinutes(2));
    assertThat(seen("y1").features()).isNotEqualTo(without);

    service.feedback("films/ann", null);

    assertThat(after(Duration.ofMinutes(2))).containsOnlyOnce("me/ann null");
    assertThat(seen("y1").features()).isEqualTo(without);
    for (String store : List.of(UserContext.STORE, ShardStores.LEARNING)) {
      assertThat(keys(store))
          .isNotEmpty()
          .noneMatch(key -> key.contains("ann") || key.contains(Interactions.pseudonym("ann")));
    }
    like("ann", "x2");
    assertThat(settle()).anyMatch(line -> line.startsWith("me/ann ") && line.contains("[x"));
  }

  @Test
  void nothingFromBeforeAnErasureBringsTheUserBackButANewEventDoes() {
    suppliedFilms();
    service.feed("films/me", FEED);
    Instant before = Service.START.minusSeconds(9);
    like("ann", "y1");
    after(Duration.ofMinutes(2));
    service.feedback("films/ann", null);
    after(Duration.ofMinutes(2));
    List<String> stored = keys(UserContext.STORE);
    byte[] ann = "films/ann".getBytes(UTF_8);
    byte[] untimed = Rig.json("{'item':'y1'}");

    service.feedback("films/ann", "{'item':'y1','timestamp':%s}".formatted(before.toEpochMilli()));
    service.feedback("films/ann", "{'item':'y1','timestamp':4070908800000}");
    service.feedback("films/ann", "{'item':'y1','retract':true}");
    service.send("medley.feedback", new TestRecord<>(ann, untimed, before));
    service.send(
        "medley.feedback",
        new TestRecord<>(ann, untimed, new RecordHeaders().add(FeedbackHeaders.BACKFILL, null)));

    assertThat(after(Duration.ofMinutes(2))).isEmpty();
    assertThat(keys(UserContext.STORE)).isEqualTo(stored);
    assertThat(keys(ShardStores.LEARNING)).noneMatch(key -> key.startsWith("history/"));
    like("ann", "x1");
    assertThat(settle()).containsExactly("me/ann 2 feedback [x2, x3]");
  }

  @Test
  void whatOutlivesAnErasureIsUnderNoHashThatCanBeComputedFromTheName() {
    suppliedFilms();
    service.feed("films/me", FEED);
    like("42", "y1");
    settle();

    service.feedback("films/42", null);
    after(Duration.ofMinutes(2));

    for (String name : List.of("42", "films/42", "films/me/42")) {
      assertThat(keys(UserContext.STORE))
          .noneMatch(key -> key.contains(Interactions.pseudonym(name)));
    }
  }

  @Test
  void onlyAnErasedUserWhoHasDeadLettersGetsANoticeAmongThem() {
    service.feedback("films/ann", "{");
    service.feedback("films/bob", null);
    assertThat(service.deadLetters()).hasSize(1);

    service.feedback("films/ann", null);

    assertThat(service.deadLetters())
        .singleElement()
        .matches(notice -> new String(notice.key(), UTF_8).equals("films/ann"))
        .matches(notice -> Service.header(notice, DeadLetterHeaders.ERASED).equals("true"));
    assertThat(keys(UserContext.STORE)).noneMatch(key -> key.startsWith("refused/"));
  }

  @Test
  void aSelectionUnderWayIsNotPublishedForAnErasedUserOrWithAViewedItem() {
    suppliedFilms();
    service.feed("films/me", FEED);
    settle();
    like("ann", "y1");
    service.tick();
    service.feedback("films/ann", "{'item':'y2'}");
    assertThat(settle()).containsExactly("me/ann 1 feedback [y3, y4]");

    like("bob", "y1");
    service.tick();
    service.feedback("films/bob", null);
    assertThat(settle()).isEmpty();
  }

  @Test
  void underMaxChangesASetMovesOneStepEachIntervalUntilItHasSettled() {
    suppliedFilms();
    service.feed("films/me", "{'personal':true,'size':2,'diversity':0,'exclude':['y2','y3','y4']}");
    like("ann", "y1");
    after(Duration.ofMinutes(2));
    after(Duration.ofHours(2));

    service.feed("films/me", "{'personal':true,'size':2,'diversity':0,'maxChanges':1}");

    assertThat(settle()).singleElement().asString().matches("me/ann . feed .y., x..");
    assertThat(after(Duration.ofSeconds(1)))
        .singleElement()
        .asString()
        .matches("me/ann . interval .y., y..");
    assertThat(after(Duration.ofSeconds(1))).isEmpty();
    assertThat(keys(UserContext.STORE)).noneMatch(key -> key.startsWith("owed/"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anErasedUserLeavesTheModelOfACatalogueThatNoLongerLearns(boolean refilled) {
    learnedFilms();
    if (refilled) {
      service.feed("films/me", FEED);
    }
    after(Duration.ofMinutes(2));
    assertThat(storedModel(ShardStores.LEARNING).pairs()).isEqualTo(48);
    service
        .medley
        .catalogs()
        .items("films", "", 99, 9_999)
        .keySet()
        .forEach(id -> service.item("films/" + id, null));
    if (refilled) {
      suppliedFilms();
    }

    service.feedback("films/x-fan0", null);
    after(Duration.ofMinutes(2));

    assertThat(storedModel(ShardStores.LEARNING).pairs()).isLessThanOrEqualTo(44);
    assertThat(storedModel(Views.STORE).pairs()).isLessThanOrEqualTo(44);
  }

  @Test
  void aHistoryKeepsItsNewestItems() {
    for (int i = 0; i < 9; i++) {
      service.feedback("films/ann", "{'item':'i%s','timestamp':%s}".formatted(i, 9 - i * i % 11));
    }

    assertThat(keys(UserContext.STORE).stream().filter(key -> key.startsWith("history/")))
        .map(key -> key.substring(key.length() - 2))
        .containsExactly("i0", "i1", "i2", "i5", "i6", "i7");
    assertThat(keys(ShardStores.LEARNING)).noneMatch(key -> key.startsWith("history/"));
  }

  @Test
  void aCatalogueWithoutAPersonalFeedHasNoView() {
    suppliedFilms();
    service.feed("films/top", "{}");
    settle();

    assertThat(service.read("medley-views-changelog")).isEmpty();

    service.feed("films/top", FEED);
    settle();
    assertThat(keys(Views.STORE)).filteredOn(key -> key.startsWith("films/ITEM/")).hasSize(9);
  }

  @Test
  void badFeedbackIsADeadLetterThatNamesTheField() {
    service.feedback("films/ann", "{'item':'a','kind':'RATING'}");
    service.feedback("films/ann", "{'item':''}");
    service.feedback("films/ann", "{'item':'a','timestamp':1700000000}");
    service.feedback("films/" + "u".repeat(513), "{'item':'a'}");
    service.feed("films/" + "f".repeat(1600), FEED);

    assertThat(service.reasons())
        .containsExactly(
            "value is missing, and a RATING needs one",
            "item is empty",
            "timestamp 1700000000 looks like seconds; give milliseconds since 1970",
            "user has 513 characters; the most is 512",
            "the key has 1606 characters; the most for a personal feed is 1535");
    assertThat(keys(UserContext.STORE)).allMatch(key -> key.startsWith("refused/"));
  }

  @Test
  void aSetThatIsTooLargeIsWithdrawnAndReportedOnce() {
    suppliedFilms();
    service.feed("films/me", FEED);
    like("ann", "y1");
    settle();

    String title = "t".repeat(600_000);
    service.item("films/y2", "{'features':[0.1,1],'title':'%s'}".formatted(title));
    service.item("films/y3", "{'features':[0.2,1],'title':'%s'}".formatted(title));
    like("bob", "y1");

    assertThat(settle()).containsExactly("me/ann null");
    assertThat(service.reasons()).singleElement().asString().contains("max.record.bytes");
  }

  /** Two fans of directions, x1 to x4 and y1 to y4; the x's have the higher scores. */
  private void suppliedFilms() {
    for (int i = 1; i <= 4; i++) {
      double lean = (i - 1) / 10.0;
      service.item("films/x" + i, "{'features':[1,%s],'score':%s}".formatted(lean, 4.1 - i * 0.01));
      service.item("films/y" + i, "{'features':[%s,1],'score':4}".formatted(lean));
    }
    service.item("films/floor", "{'features':[-1,-1],'score':0}");
  }

  /** No features; six users have seen all of the x's, and six others all of the y's. */
  private void learnedFilms() {
    for (String group : List.of("x", "y")) {
      for (int i = 1; i <= 4; i++) {
        service.item("films/" + group + i, "{'labels':['%s']}".formatted(group));
        for (int user = 0; user < 6; user++) {
          like(group + "-fan" + user, group + i);
        }
      }
    }
    settle();
  }

  private void like(String user, String item) {
    service.feedback("films/" + user, "{'item':'%s','kind':'LIKE'}".formatted(item));
  }

  private CatalogItem seen(String id) {
    return service.medley.catalogs().snapshot("films").get(id);
  }

  private static long inMillis(long millis) {
    return Service.START.toEpochMilli() + millis;
  }

  private Model storedModel(String store) {
    return new StoredModel(
            new PrefixedStore(
                service.driver.getKeyValueStore(store),
                store.equals(Views.STORE) ? "films/parts/" : "model/films/"))
        .read();
  }

  private List<String> keys(String store) {
    return new PrefixedStore(service.driver.getKeyValueStore(store), "").keys();
  }

  private List<String> after(Duration wait) {
    List<String> lines = settle();
    service.pass(wait);
    lines.addAll(settle());
    return lines;
  }

  /** What is published in the next 200 ms. Every version is checked on the way. */
  private List<String> settle() {
    service.ticks(20);
    List<String> lines = new ArrayList<>();
    for (var record : service.read("medley.selections")) {
      String name = Key.parse(new String(record.key(), UTF_8)).name();
      Selection set = Rig.selection(record.value());
      if (set != null) {
        assertThat(set.getVersion()).isEqualTo(versions.merge(name, 1L, Long::sum));
        assertThat(set.getFeed() + (set.getUser() == null ? "" : "/" + set.getUser()))
            .isEqualTo(name);
      }
      lines.add(name + " " + (set == null ? "null" : Rig.describe(List.of(set)).get(0)));
    }
    return lines;
  }
}
