package io.medley.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.embedders.Embedders;
import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import io.medley.solvers.Selector;
import io.medley.solvers.catalog.Catalog;
import io.medley.topology.items.ShardStores;
import io.medley.topology.plan.Placement;
import io.medley.topology.plan.Plan;
import io.medley.topology.plan.ToShard;
import io.medley.topology.publish.PublishRules;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A catalogue's items on several shards: where they are, and what is chosen from them. */
class SplitCatalogTest {
  private static final String FEED = "{'size':6,'limits':{'*':2}}";

  private final Map<String, String> sent = new TreeMap<>();
  private final Random random = new Random(1);
  @AutoClose private Partitions service;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void nothingIsLostOrRevivedByChangesOfLayoutRestartsAndStaleRoutes(int seed) {
    start(seed, 200, Map.of());
    service.feed("top", FEED);
    service.settle();
    for (int step = 0; step < 600; step++) {
      String id = "i" + random.nextInt(40);
      put(id, random.nextInt(3) == 0 ? null : film("label" + random.nextInt(5)));
      if (step % 60 == 0) {
        service.settings("{'shards':%s}".formatted(step == 0 ? 3 : 1 + service.random.nextInt(4)));
      } else if (service.random.nextInt(25) == 0) {
        service.restartOne();
      } else if (service.random.nextInt(20) == 0) {
        int slow = service.random.nextInt(2 * Partitions.COUNT);
        IntStream.range(0, Partitions.COUNT)
            .forEach(one -> service.shard(one).paused = one == slow);
      }
      service.turn();
    }
    service.shards.forEach(task -> task.paused = false);
    service.settle();

    Plan plan = service.catalogs.split().plan("films");
    for (int shard = 0; shard < Partitions.COUNT; shard++) {
      int number = shard;
      assertThat(service.shard(shard).store(ShardStores.ITEMS).in("films").keys())
          .containsExactlyElementsOf(
              sent.keySet().stream().filter(id -> plan.shardOf(id) == number).toList());
    }
    Map<String, Item> listed = service.catalogs.items("films", "", 1_000, Long.MAX_VALUE);
    assertThat(listed)
        .hasSameSizeAs(sent)
        .allSatisfy((id, item) -> assertThat(item).isEqualTo(item(id)));
    assertThat(service.catalogs.size("films").items()).isEqualTo(sent.size());
    assertThat(service.ids("top")).isEqualTo(unsplit(FEED, 20_000).select().ids());
    assertThat(service.last("top").getWarnings()).isEmpty();
    assertThat(service.last("top").getExact()).isTrue();
    List<Selection> sets = service.published.get("films/top");
    assertThat(sets)
        .extracting(Selection::getVersion)
        .isEqualTo(LongStream.rangeClosed(1, sets.size()).boxed().toList());
    assertThat(service.deadLetters).isEmpty();
  }

  @Test
  void aSetStandsThroughASplitThatChangesNoItem() {
    start(1, 200, Map.of());
    service.feed("top", FEED);
    service.settle();
    int before = service.published.get("films/top").size();

    service.settings("{'shards':4}");
    service.settle();
    service.settings("{'shards':2}");
    service.settle();

    assertThat(service.published.get("films/top")).hasSize(before);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"balanced", "graph-cut", "facility-location", "log-det", "label-coverage"})
  void aCatalogueBeyondItsAudienceIsChosenFromOffersAndClaimsNoBound(String objective) {
    start(1, 2_500, Map.of("audience.limit", "100"));
    put("rare", film("rare"));
    put("banned", film("banned"));
    service.settings("{'shards':3}");
    String feed =
        "{'size':6,'objective':'%s','limits':{'*':2},'atLeast':{'rare':1},'pin':['i7'],'without':['banned'],'exclude':['i8']}"
            .formatted(objective);
    service.feed("top", feed);
    service.settle();

    Selection set = service.last("top");
    assertThat(service.ids("top")).hasSize(6).contains("rare", "i7");
    assertThat(set.getValue()).isGreaterThan(0.99 * unsplit(feed, 100).select().value());
    assertThat(set.getCatalogSize()).isEqualTo(sent.size());
    assertThat(service.catalogs.snapshot("films").size()).isLessThan(sent.size());
    assertThat(set.getExact()).isFalse();
    assertThat(set.getUpperBound()).isNull();
    assertThat(set.getBaseline()).isNull();
    assertThat(set.getGuarantee()).isNull();
    assertThat(set.getWarnings()).isEmpty();
  }

  @Test
  void aShardMakesNoOfferWhileOnlyAPartOfTheSampleHasArrived() {
    start(1, 0, Map.of("audience.limit", "200"));
    service.settings("{'shards':3}");
    service.settle();
    // With vectors this long, the sample takes several records.
    for (int id = 0; id < 600; id++) {
      put(
          "i" + id,
          "{'features':%s}".formatted(Arrays.toString(random.ints(400, -90, 100).toArray())));
    }
    service.settle();
    Partitions.Task slow = service.shard(1);
    slow.mostRecordsATurn = 1;
    List<Feed> preview = List.of(RecordJson.read(Rig.json(FEED), Feed.class));
    service.catalogs.split().hasOffersFor("films", preview);
    for (int turn = 0; turn < 500 && slow.unread(ToShard.SampleChanges.class) != 1; turn++) {
      service.turn();
    }

    slow.mostRecordsATurn = 0;
    service.turns(200);
    assertThat(service.catalogs.split().hasOffersFor("films", preview)).isFalse();

    slow.mostRecordsATurn = 1;
    service.turns(200);
    assertThat(service.catalogs.split().hasOffersFor("films", preview)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aLargeCataloguesSetStandsThroughPreviewsOtherFeedsAndRestarts(int seed) {
    start(seed, 0, Map.of("audience.limit", "100"));
    for (int id = 0; id < 3_000; id++) {
      put(
          "i" + id,
          "{'labels':['l%s'],'features':%s}"
              .formatted(id % 5, Arrays.toString(random.ints(8, -40, 100).toArray())));
    }
    service.settings("{'shards':3}");
    service.settle();
    service.feed("top", FEED);
    service.settle();
    Selection before = service.last("top");

    Feed preview = RecordJson.read(Rig.json("{'diversity':0}"), Feed.class);
    assertThat(service.catalogs.split().hasOffersFor("films", List.of(preview))).isFalse();
    service.turns(500);
    assertThat(service.catalogs.split().hasOffersFor("films", List.of(preview))).isTrue();
    service.feed("other", "{'size':30,'diversity':1}");
    service.settle();
    service.shard(0).restart();
    service.shard(1).restart();
    service.settle();

    assertThat(service.ids("other")).hasSize(30);
    assertThat(service.last("top")).isEqualTo(before);
  }

  @Test
  void backOnOneShardTheBoundHoldsAgain() {
    start(1, 600, Map.of("audience.limit", "50"));
    service.settings("{'shards':2}");
    service.settle();
    service.settings("{}");
    service.feed("top", FEED);
    service.settle();

    assertThat(service.ids("top")).isEqualTo(unsplit(FEED, 50).select().ids());
    assertThat(service.last("top").getUpperBound()).isNotNull();
  }

  @Test
  void aDeletedMemberLeavesWhileAnotherShardIsDown() {
    String member = splitWithAMemberOffShard(2);
    service.shard(2).paused = true;

    put(member, null);
    service.turns(30);

    assertThat(service.ids("top")).hasSize(6).doesNotContain(member);
    assertThat(service.last("top").getTrigger()).isEqualTo("item-deleted");
    assertThat(service.last("top").getWarnings()).isEmpty();
  }

  @Test
  void anOwnerThatHasNotHeardFromAShardKeepsItsSetOrSaysWhatIsMissing() {
    String member = splitWithAMemberOffShard(2);
    long version = service.last("top").getVersion();
    service.shard(2).paused = true;
    service.shard(0).restart();
    service.turns(2_000);
    assertThat(service.last("top").getVersion()).isEqualTo(version);

    put(member, null);
    service.turns(2_000);
    service.shard(2).paused = false;
    Selection partial = service.last("top");
    service.settle();

    assertThat(PublishRules.ids(partial)).doesNotContain(member);
    assertThat(partial.getWarnings()).singleElement().asString().contains("have not answered");
    assertThat(partial.getUpperBound()).isNull();
    assertThat(service.ids("top")).isEqualTo(unsplit(FEED, 20_000).select().ids());
    assertThat(service.last("top").getWarnings()).isEmpty();
  }

  @Test
  void anItemOfAnotherLengthIsRefusedEvenByAnEmptyShard() {
    start(1, 0, Map.of());
    service.settings("{'shards':4}");
    service.settle();
    put(idOn(1), film("a"));
    service.settle();

    service.item(idOn(2), "{'features':[1,2]}");
    service.settle();

    assertThat(service.deadLetters)
        .containsExactly("films/" + idOn(2) + ": 2 features, but the catalogue's items have 4");
    assertThat(service.catalogs.size("films").items()).isEqualTo(1);
  }

  @Test
  void shardsThatBeganWithDifferentLengthsComeToAgree() {
    start(1, 0, Map.of());
    service.settings("{'shards':4}");
    service.settle();

    service.item(idOn(1), film("a"));
    service.item(idOn(2), "{'features':[1,2]}");
    service.feed("top", FEED);
    service.settle();

    assertThat(service.deadLetters)
        .singleElement()
        .asString()
        .contains("features, but the catalogue's items have");
    assertThat(service.ids("top")).hasSize(1);
    assertThat(service.last("top").getWarnings()).noneMatch(warning -> warning.contains("shards"));
  }

  @Test
  void embeddedVectorsMoveWithTheirItemsAndNewItemsAreEmbeddedOnTheirShards() {
    start(1, 0, Map.of());
    service.settings("{'embed':'words'}");
    IntStream.range(0, 30)
        .forEach(id -> service.item("i" + id, "{'title':'story number%s'}".formatted(id)));
    awaitVectors(30);

    service.settings("{'embed':'words','shards':4}");
    service.settle();
    service.item(idOn(3), "{'title':'one more story'}");
    awaitVectors(31);

    assertThat(service.rig.embedders.embeddedCount()).isEqualTo(31);
    assertThat(service.catalogs.snapshot("films").items())
        .hasSize(31)
        .allSatisfy(
            item -> assertThat(item.features()).isNotEqualTo(new float[item.features().length]));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anEmbedderOfPicturesBlanksNoTextWhetherItIsSetBeforeTheItemsOrAfter(boolean before) {
    start(1, 0, Map.of());
    service.settings(before ? "{'embed':'pixels','shards':4}" : "{'shards':4}");
    service.settle();
    IntStream.range(0, 30)
        .forEach(id -> service.item("i" + id, "{'description':'story number%s'}".formatted(id)));
    service.settle();
    service.settings("{'embed':'pixels','shards':4}");

    Rig.await(
        () -> {
          service.settle();
          return service.catalogs.size("films").embedding().waiting() == 0;
        });
    assertThat(service.deadLetters).hasSize(before ? 0 : 1);
    assertThat(service.catalogs.size("films").embedding().model()).isEqualTo("text");
    assertThat(service.catalogs.snapshot("films").items())
        .hasSize(30)
        .allSatisfy(
            item -> assertThat(item.features()).isNotEqualTo(new float[item.features().length]));
  }

  @Test
  void allShardsGoOverToWordsOnceMostItemsAreInAnotherLanguage() {
    start(1, 0, Map.of());
    service.settings("{'shards':3}");
    service.settle();
    service.item("first", "{'description':'a shark hunts the swimmers'}");
    awaitVectors(1);
    assertThat(service.catalogs.size("films").embedding().model()).isEqualTo("text");

    IntStream.range(0, 30)
        .forEach(id -> service.item("i" + id, "{'description':'Кофе тёмной обжарки'}"));

    Rig.await(
        () -> {
          service.settle();
          Catalogs.Embedding now = service.catalogs.size("films").embedding();
          return "words".equals(now.model()) && now.waiting() == 0;
        });
    service.settle();
    assertThat(service.catalogs.snapshot("films").items())
        .hasSize(31)
        .allSatisfy(item -> assertThat(item.features()).hasSize(Embedders.words().dimension()));
  }

  private void awaitVectors(int count) {
    Rig.await(
        () -> {
          service.turn();
          return service.rig.embedders.embeddedCount() >= count;
        });
    service.settle();
  }

  private String splitWithAMemberOffShard(int shard) {
    start(1, 200, Map.of());
    service.settings("{'shards':3}");
    service.feed("top", FEED);
    service.settle();
    service.staleRoutes = false;
    return service.ids("top").stream()
        .filter(id -> Placement.shardOf(id, 3) != shard)
        .findFirst()
        .orElseThrow();
  }

  private static String idOn(int shard) {
    return IntStream.range(0, 100)
        .mapToObj(n -> "x" + n)
        .filter(id -> Placement.shardOf(id, 4) == shard)
        .findFirst()
        .orElseThrow();
  }

  private void start(int seed, int items, Map<String, String> settings) {
    service = new Partitions(seed, settings);
    IntStream.range(0, items).forEach(id -> put("i" + id, film("label" + id % 5)));
  }

  private void put(String id, String json) {
    sent.compute(id, (unused, old) -> json);
    service.item(id, json);
  }

  private String film(String label) {
    return "{'title':'t%s','labels':['%s'],'score':%s,'features':%s}"
        .formatted(
            random.nextInt(),
            label,
            random.nextInt(1_000),
            Arrays.toString(random.ints(4, 1, 100).toArray()));
  }

  private Item item(String id) {
    return RecordJson.read(Rig.json(sent.get(id)), Item.class);
  }

  private Selector unsplit(String feed, int audienceLimit) {
    Catalog whole = new Catalog(audienceLimit);
    sent.keySet().forEach(id -> whole.put(Conversions.catalogItem(id, item(id))));
    return Selector.of(whole)
        .options(Conversions.options(RecordJson.read(Rig.json(feed), Feed.class)));
  }
}
