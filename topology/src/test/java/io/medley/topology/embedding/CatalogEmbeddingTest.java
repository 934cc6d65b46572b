package io.medley.topology.embedding;

import static io.medley.topology.HeldEmbedder.vectorOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.embedders.Content;
import io.medley.embedders.Embedder;
import io.medley.embedders.Embedders;
import io.medley.schemas.Features;
import io.medley.schemas.Item;
import io.medley.solvers.Selector;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.topology.Conversions;
import io.medley.topology.HeldEmbedder;
import io.medley.topology.Rig;
import io.medley.topology.TopologySettings;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Stores that outlive the memory built on them, as they outlive a process. */
class CatalogEmbeddingTest implements CatalogEmbedding.Owner {
  private final PrefixedStore storedItems = newStore();
  private final PrefixedStore vectors = newStore();
  private final HeldEmbedder model = new HeldEmbedder();
  private Function<String, Embedder> opener = model::open;
  private EmbedderPool pool;
  private LearnedCatalog items;
  private CatalogEmbedding embedding;
  private boolean feedback;

  @BeforeEach
  void restart() {
    if (pool != null) {
      pool.close();
    }
    pool = new EmbedderPool(TopologySettings.from(Map.of("embed.threads", "1")), opener);
    items = new LearnedCatalog(100);
    embedding = new CatalogEmbedding("films", items, storedItems, vectors, pool, this);
    storedItems.forEach((id, bytes) -> embedding.restore(id, StoredFormat.ITEM.read(bytes)));
  }

  @AfterEach
  void stop() {
    pool.close();
  }

  @Test
  void aVectorIsMadeOnceAndAgainOnlyForAnotherText() {
    put("a", described("a shark"));
    put("b", described("a robot"));
    settle();

    restart();
    assertThat(features("a")).isEqualTo(vectorOf("a shark"));
    put("a", Item.newBuilder(described("a shark")).setScore(5.0).build());
    put("b", described("a whale"));
    assertThat(features("b")).as("until the new one is made").isEqualTo(vectorOf("a robot"));
    settle();

    assertThat(features("b")).isEqualTo(vectorOf("a whale"));
    assertThat(model.texts).containsExactly("a shark", "a robot", "a whale");
  }

  @Test
  void anItemThatWaitsForItsVectorBringsNoWarningOfBlankVectors() {
    put("a", described("a shark"));
    settle();
    put("b", described("a robot"));

    assertThat(items.snapshot().bySlot().blanks().cardinality()).isOne();
    assertThat(Selector.of(items.snapshot()).size(2).select().warnings()).isEmpty();
  }

  @Test
  void aKillDuringEmbeddingLosesNothing() {
    put("a", described("a shark"));
    put("b", described("a robot"));
    settle();
    put("b", described("a whale"));
    put("c", described("a ghost"));
    beginAndHold();

    restart();
    assertThat(embedding.waiting()).isEqualTo(2);
    model.release();
    settle();

    assertThat(features("b")).isEqualTo(vectorOf("a whale"));
    assertThat(features("c")).isEqualTo(vectorOf("a ghost"));
    assertThat(model.texts).containsOnlyOnce("a shark");
  }

  @Test
  void aLateVectorNeitherRevivesAnItemNorReplacesANewerOne() {
    put("deleted", described("a shark"));
    put("rewritten", described("a robot"));
    put("supplied", described("a ghost"));
    beginAndHold();

    delete("deleted");
    put("rewritten", described("a whale"));
    put("supplied", supplied(vectorOf("its own")));
    model.release();
    settle();

    assertThat(items.sent().contains("deleted")).isFalse();
    assertThat(features("rewritten")).isEqualTo(vectorOf("a whale"));
    assertThat(features("supplied")).isEqualTo(vectorOf("its own"));
    assertThat(vectors.in("vector").keys()).containsExactly("films/rewritten");
  }

  @Test
  void onlyAFewBatchesLeaveTheStoreAtATime() {
    for (int i = 0; i < 1_000; i++) {
      put("item" + i, described("text " + i));
    }
    beginAndHold();
    embedding.advance(0);
    model.release();

    Rig.await(() -> pool.embeddedCount() == 3 * 32);
    embedding.advance(0);
    assertThat(embedding.waiting()).isEqualTo(1_000 - 3 * 32);
  }

  @Test
  void anotherSettingRemakesTheVectorsAndNoneLeavesNothingBehind() {
    put("a", described("a shark"));
    settle();

    embedding.follow("words");
    settle();
    assertThat(features("a")).isEqualTo(Embedders.words().embed(Content.of("a shark")));

    embedding.follow("none");
    settle();
    assertThat(items.needsFeatures()).isTrue();
    delete("a");
    assertThat(vectors.keys()).isEmpty();
  }

  @Test
  void descriptionsThatTheModelCannotReadGetWords() {
    put("a", described("云南产的深度烘焙咖啡豆，适合做浓缩咖啡"));
    settle();
    restart();
    settle();
    assertThat(embedding.model()).isEqualTo("words");
    assertThat(model.texts).isEmpty();
  }

  @Test
  void aCatalogueThatTurnsOutForeignKeepsItsVectorsUntilTheNextAreMade() {
    put("first", described("a shark hunts the swimmers"));
    settle();
    String coffee = "Кофе тёмной обжарки для крепкого эспрессо";
    put("second", described(coffee));
    put("gone", described(coffee));
    embedding.advance(0);
    delete("gone");
    assertThat(embedding.model()).isEqualTo("text");
    assertThat(features("first")).isEqualTo(vectorOf("a shark hunts the swimmers"));

    Rig.await(
        () -> {
          embedding.advance(0);
          return "words".equals(embedding.model());
        });
    assertThat(features("second")).isEqualTo(Embedders.words().embed(Content.of(coffee)));
    assertThat(embedding.waiting()).isZero();
    assertThat(vectors.in("vector").keys()).containsExactly("films/first", "films/second");
  }

  @Test
  void aNamedEmbedderIsKeptInAnyLanguage() {
    embedding.follow("text");
    put("a", described("云南产的深度烘焙咖啡豆，适合做浓缩咖啡"));
    settle();
    assertThat(embedding.model()).isEqualTo("text");
  }

  @Test
  void onlyVectorsThatWereMadeFromMarkupAreMadeAgain() {
    put("plain", described("a shark"));
    put("marked", described("<p>a robot</p>"));
    settle();
    StoredVectors earlier = new StoredVectors("films", vectors);
    // The first eight bytes of the SHA-256 of each title, a zero and the description.
    earlier.put(
        "plain", new StoredVectors.Vector("text", 0x425e455fe9965251L, vectorOf("old shark")));
    earlier.put(
        "marked", new StoredVectors.Vector("text", 0xa099776a88aeaf98L, vectorOf("old robot")));

    restart();
    assertThat(features("marked")).as("until the new one is made").isEqualTo(vectorOf("old robot"));
    settle();
    assertThat(features("marked")).isEqualTo(vectorOf("a robot"));
    assertThat(features("plain")).isEqualTo(vectorOf("old shark"));
  }

  @Test
  void suppliedFeaturesWinOverADescriptionAndASetting() {
    embedding.follow("words");
    put("a", supplied(1, 0));
    put("b", supplied(0, 1));
    settle();

    assertThat(features("a")).containsExactly(1, 0);
    assertThatThrownBy(() -> put("c", described("a shark"))).hasMessageStartingWith("0 features");
    assertThat(embedding.problem()).contains("bring 2 features of their own");
    assertThat(vectors.keys()).isEmpty();
  }

  @Test
  void suppliedFeaturesOfTheRightLengthMixOnlyWhereThatWasAskedFor() {
    put("a", supplied(vectorOf("its own")));
    assertThatThrownBy(() -> put("b", described("a shark"))).hasMessageStartingWith("0 features");

    embedding.follow("text");
    put("b", described("a shark"));
    settle();
    embedding.follow("words");
    settle();

    assertThat(features("a")).isEqualTo(vectorOf("its own"));
    assertThat(features("b")).isEqualTo(vectorOf("a shark"));
    assertThat(embedding.problem()).contains("'words', which gives 1024, is not used");
  }

  @Test
  void aCatalogueThatTheReleaseStoredIsEmbeddedOnlyWhenAsked() {
    storedItems.put("old", StoredFormat.ITEM.write(Item.newBuilder().setTitle("Jaws").build()));
    restart();

    put("new", described("a robot"));
    settle();
    assertThat(items.needsFeatures()).isTrue();

    embedding.follow("text");
    settle();
    assertThat(features("old")).isEqualTo(vectorOf("Jaws"));
  }

  @Test
  void aNewCatalogueIsEmbeddedFromItsFirstDescriptionEvenAfterARestart() {
    put("bare", Item.newBuilder().setTitle("Jaws").build());
    settle();
    assertThat(items.needsFeatures()).isTrue();

    restart();
    put("b", described("a robot"));
    settle();

    assertThat(features("bare")).isEqualTo(vectorOf("Jaws"));
  }

  @Test
  void aCatalogueThatLearnsItsFeaturesGoesOnDoingSo() {
    put("bare", Item.newBuilder().build());
    feedback = true;

    put("b", described("a robot"));
    settle();

    assertThat(items.needsFeatures()).isTrue();
  }

  @Test
  void anUnknownEmbedderIsReportedAndTheLastOneStays() {
    put("a", described("a shark"));
    embedding.follow("clip");
    settle();

    assertThat(features("a")).isEqualTo(vectorOf("a shark"));
    assertThat(embedding.problem()).contains("no embedder 'clip'", "look, pixels, text, words");
  }

  @Test
  void anEmbedderOfPicturesThatWasSetBeforeTheItemsWaitsUntilHalfOfThemHaveOne() {
    Item pictured = Item.newBuilder().setThumbnail(ByteBuffer.wrap(new byte[1])).build();
    embedding.follow("pixels");
    put("a", described("a shark"));
    put("b", described("a robot"));
    settle();
    put("c", pictured);
    settle();
    assertThat(features("a")).isEqualTo(vectorOf("a shark"));
    assertThat(embedding.problem()).contains("'pixels' reads a thumbnail");

    put("d", pictured);
    settle();
    delete("d");
    settle();
    assertThat(embedding.model()).isEqualTo("pixels");
    assertThat(embedding.problem()).isNull();
  }

  @Test
  void aCatalogueThatWasStoredWithBlankVectorsGetsItsTextEmbeddedAgain() {
    storedItems.put("a", StoredFormat.ITEM.write(described("a shark")));
    VectorSpace pixels = VectorSpace.of("pixels", Embedders.pixels());
    new StoredVectors("films", vectors)
        .putState(new StoredVectors.State(DefaultEmbedding.EMBEDS_TEXT, pixels));
    restart();
    embedding.follow("pixels");
    settle();
    assertThat(features("a")).isEqualTo(vectorOf("a shark"));
  }

  @Test
  void wordsStandInForAModelThatCannotLoad() {
    opener = name -> model.open(name.equals("text") ? "words" : name);
    restart();

    put("a", described("a shark"));
    settle();

    assertThat(features("a")).isEqualTo(Embedders.words().embed(Content.of("a shark")));
    assertThat(embedding.problem()).contains("'words' stands in for 'text'");
  }

  @Test
  void theFirstStoredFormatOpens() {
    Item shark = described("a shark");
    storedItems.put("a", StoredFormat.ITEM.write(shark));
    String modelName = "00000001" + "6d";
    vectors.put("embedding/films", hex("01" + modelName + "02" + "0000000178" + "00000002" + "00"));
    vectors.put(
        "vector/films/a", hex("01" + modelName + "425e455fe9965251" + "3f800000" + "40000000"));

    restart();

    assertThat(features("a")).containsExactly(1, 2);
    assertThat(embedding.model()).isEqualTo("m");
    assertThat(embedding.waiting()).isZero();
  }

  @Override
  public boolean hasFeedback() {
    return feedback;
  }

  @Override
  public void vectorChanged(String id) {}

  @Override
  public void allVectorsChanged() {}

  private void put(String id, Item item) {
    embedding.put(Conversions.catalogItem(id, item), item);
    storedItems.put(id, StoredFormat.ITEM.write(item));
  }

  private void delete(String id) {
    items.remove(id);
    storedItems.put(id, null);
    embedding.forget(id);
  }

  private void beginAndHold() {
    int begun = model.texts.size();
    model.hold();
    embedding.advance(0);
    Rig.await(() -> model.texts.size() > begun);
  }

  private void settle() {
    Rig.await(() -> embedding.advance(0) == Alarm.NEVER);
  }

  private float[] features(String id) {
    return items.sent().get(id).features();
  }

  private static Item described(String description) {
    return Item.newBuilder().setDescription(description).build();
  }

  private static Item supplied(float... features) {
    return Item.newBuilder().setDescription("unread").setFeatures(Features.of(features)).build();
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }

  private static PrefixedStore newStore() {
    KeyValueStore<String, byte[]> store =
        Stores.keyValueStoreBuilder(
                Stores.inMemoryKeyValueStore("store"), Serdes.String(), Serdes.ByteArray())
            .withLoggingDisabled()
            .build();
    store.init(new MockProcessorContext<>().getStateStoreContext(), store);
    return new PrefixedStore(store, "shard/");
  }
}
