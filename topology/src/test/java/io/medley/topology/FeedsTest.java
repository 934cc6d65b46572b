package io.medley.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.topology.items.ShardStores;
import io.medley.topology.publish.PublishRules;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FeedsTest {
  private static final Duration INTERVAL = Duration.ofSeconds(1);

  @AutoClose private Service service;

  @BeforeEach
  void start(@TempDir Path folder) {
    service = new Service(folder, Map.of("audience.limit", "6"));
    service.films();
  }

  @Test
  void aNewFeedIsSelectedAtOnceAndAnIdleOneNeverAgain() {
    service.feed("films/top", "{'size':3,'limits':{'Drama':1},'seed':7}");

    Selection set = service.selections().get(0);

    assertThat(Rig.describe(List.of(set))).containsExactly("1 feed [a, c, d]");
    assertThat(List.of(set.getCatalog(), set.getFeed(), set.getObjective(), set.getAlgorithm()))
        .containsExactly("films", "top", "balanced", "random-multi-greedy");
    assertThat(set.getSeed()).isEqualTo(7);
    assertThat(set.getCatalogSize()).isEqualTo(5);
    assertThat(set.getExact()).isTrue();
    assertThat(set.getUpperBound()).isGreaterThanOrEqualTo(set.getValue());
    assertThat(set.getBaseline()).isPositive().isLessThanOrEqualTo(set.getValue() + 1e-9);
    assertThat(set.getMaxSimilarity()).isZero();
    assertThat(set.getLimitUse()).singleElement().returns(1, use -> use.getUsed());
    assertThat(service.after(Duration.ofHours(1))).isEmpty();
    assertThat(service.rig.solves).hasValue(1);
  }

  @Test
  void aFeedMayComeBeforeItsItemsAndCataloguesAreApart() {
    service.feed("books/top", "{'size':2}");
    assertThat(service.selections()).singleElement().matches(set -> set.getShortfall() != null);

    service.item("books/x/1", "{'features':[1,2]}");

    assertThat(service.after(INTERVAL)).containsExactly("2 interval [x/1]");
  }

  @Test
  void changesWaitForTheIntervalAndShareOneSelection() {
    publishTop("{'size':2,'interval':'1m'}");

    service.film("f", 60, "'cost':0");
    service.item("films/e", null);
    service.film("g", 70, "'cost':0");

    assertThat(service.after(Duration.ofSeconds(59))).isEmpty();
    assertThat(service.after(Duration.ofSeconds(1))).containsExactly("2 interval [g, f]");
    assertThat(service.rig.solves).hasValue(2);
  }

  @Test
  void deletingAChosenItemRepublishesWithoutItAtOnce() {
    publishTop("{'size':2,'interval':'1h'}");

    service.item("films/a", null);

    assertThat(service.settle()).containsExactly("2 item-deleted [b, c]");
  }

  @Test
  void aChosenItemLeavesWhenItExpiresThoughNothingArrives() {
    service.film("a", 50, "'expiresAt':" + Service.START.plusSeconds(60).toEpochMilli());
    publishTop("{'size':2,'interval':'1h'}");

    assertThat(service.after(Duration.ofSeconds(59))).isEmpty();
    assertThat(service.after(Duration.ofSeconds(1))).containsExactly("2 item-expired [b, c]");
    assertThat(service.driver.getKeyValueStore(ShardStores.ITEMS).get("films/a")).isNull();

    service.film("b", 40, "'expiresAt':1");
    assertThat(service.settle()).containsExactly("3 item-expired [c, d]");
  }

  @Test
  void onlyAChangeThatShowsIsPublished() {
    publishTop("{'size':2}");

    service.film("a", 55, "'labels':['Drama']");
    service.feed("films/top", "{'size':2,'seed':1}");
    assertThat(service.after(INTERVAL)).isEmpty();
    assertThat(service.rig.solves).hasValue(2);

    service.film("a", 55, "'labels':['Drama'],'title':'Amélie','url':'x'");
    service.pass(INTERVAL);
    SelectedItem first = service.selections().get(0).getItems().get(0);
    assertThat(List.of(first.getTitle(), first.getUrl())).containsExactly("Amélie", "x");
  }

  @Test
  void theSameFeedSentAgainIsNoChange() {
    publishTop("{'size':2,'limits':{'Drama':2,'x':1}}");

    service.feed("films/top", "{'limits':{'x':1,'Drama':2},'size':2}");

    assertThat(service.settle()).isEmpty();
    assertThat(service.rig.solves).hasValue(1);
  }

  @Test
  void versionsCarryOnAcrossDeletingAFeed() {
    publishTop("{'size':2}");

    service.feed("films/top", null);
    service.feed("films/top", null);
    service.item("films/e", null);
    assertThat(service.after(INTERVAL)).containsExactly("null");

    service.feed("films/top", "{'size':2}");
    assertThat(service.settle()).containsExactly("2 feed [a, b]");
  }

  @Test
  void anUpdateWritesToNoStoreButThatOfTheItems() {
    publishTop("{'size':2}");
    service.read("medley-feeds-changelog");
    assertThat(service.read("medley-published-changelog")).hasSize(1);

    service.film("e", 11, "'cost':1");
    service.after(INTERVAL);

    assertThat(service.read("medley-items-changelog")).hasSize(6);
    assertThat(service.read("medley-feeds-changelog")).isEmpty();
    assertThat(service.read("medley-published-changelog")).isEmpty();
    assertThat(StoreMemory.usage(service.rig.settings.storeMemoryBytes)).isPositive();
  }

  @Test
  void everyControlReachesTheSolver() {
    Map<String, List<String>> expected =
        Map.of(
            "{'size':2,'pin':['e']}", List.of("a", "e"),
            "{'size':2,'exclude':['a']}", List.of("b", "c"),
            "{'size':3,'only':['Drama']}", List.of("a", "b"),
            "{'size':4,'budget':1}", List.of("a", "b", "c"),
            "{'size':2,'limits':{'Dr*':0}}", List.of("c", "d"));
    expected.forEach(
        (feed, ids) -> {
          service.feed("films/" + feed.hashCode(), feed);
          assertThat(PublishRules.ids(service.selections().get(0))).hasSameElementsAs(ids);
        });

    service.film("e", 10, "'labels':['Short']");
    service.feed("films/short", "{'size':2,'atLeast':{'Short':1}}");
    assertThat(service.settle())
        .containsExactlyInAnyOrder("1 feed [a, e]", "2 item-changed [a, e]");
  }

  @Test
  void aMissingPinIsAWarningUntilTheItemArrives() {
    publishTop("{'size':2}");

    service.feed("films/top", "{'size':2,'pin':['f']}");
    assertThat(service.selections().get(0).getWarnings()).singleElement().asString().contains("f");

    service.film("f", 1, "'cost':0");
    service.pass(INTERVAL);
    Selection set = service.selections().get(0);
    assertThat(PublishRules.ids(set)).containsExactlyInAnyOrder("a", "f");
    assertThat(set.getWarnings()).isEmpty();
  }

  @Test
  void aLimitOnChangesMovesTheSetOneStepEachInterval() {
    publishTop("{'size':2,'maxChanges':1}");

    service.film("f", 60, "'cost':0");
    service.film("g", 70, "'cost':0");

    assertThat(service.after(INTERVAL)).containsExactly("2 interval [g, a]");
    assertThat(service.after(INTERVAL)).containsExactly("3 interval [g, f]");
    assertThat(service.after(INTERVAL)).isEmpty();
    assertThat(service.rig.solves).hasValue(3);
  }

  @Test
  void aSmallGainOrANewOrderLeavesAStableSetButADeletionDoesNot() {
    publishTop("{'size':2,'minGain':0.5}");

    service.film("b", 51, "'labels':['Drama']");
    service.film("c", 52, "'cost':1");
    assertThat(service.after(INTERVAL)).isEmpty();

    service.item("films/a", null);
    assertThat(service.settle()).containsExactly("2 item-deleted [c, b]");
  }

  @Test
  void aCatalogueOverTheAudienceLimitIsSampled() {
    service.film("f", 1, "'cost':0");
    service.film("g", 2, "'cost':0");
    service.feed("films/top", "{'objective':'graph-cut'}");

    assertThat(service.selections().get(0).getExact()).isFalse();
  }

  private void publishTop(String feed) {
    service.feed("films/top", feed);
    assertThat(service.settle()).containsExactly("1 feed [a, b]");
  }
}
