package io.medley.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Selection;
import io.medley.solvers.personal.model.ModelReport;
import io.medley.solvers.personal.pairs.Neighbours;
import io.medley.topology.items.ShardStores;
import io.medley.topology.learning.PairFormats;
import io.medley.topology.learning.StoredModel;
import io.medley.topology.publish.Publication;
import io.medley.topology.publish.PublishRules;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.users.UserContext;
import io.medley.topology.view.Views;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PairsOnTheStreamTest {
  private static final String FEED = "{'personal':true,'size':3}";
  private static final int ITEMS = 30;

  @TempDir private Path folder;
  @AutoClose private Service service;

  @BeforeEach
  void start() {
    open("first");
  }

  @Test
  void aNewFeedIsSentThePairsOfEarlierFeedbackAndThenEachChange() {
    buy("ann", 1, "i1");
    buy("ann", 2, "i2");
    run();
    assertThat(store(Views.STORE).in("films/NEIGHBOURS").keys()).isEmpty();

    service.feed("films/me", FEED);
    run();
    assertThat(neighbours("i1").item(0)).isEqualTo("i2");

    buy("ann", 3, "i3");
    run();
    assertThat(neighbours("i1").item(1)).isEqualTo("i3");

    service.feed("films/me", null);
    run();
    assertThat(store(Views.STORE).in("films/NEIGHBOURS").keys()).isEmpty();
  }

  @Test
  void oneUsersPurchasesReachTheNextUsersSetAndAnIdleOnesWithinSeconds() {
    service.feed("films/me", "{'personal':true,'size':1}");
    // So much other feedback that a few purchases bring neither a new model nor a sweep.
    for (int user = 0; user < 60; user++) {
      buy("user" + user, 1, "i" + user % 10);
      buy("user" + user, 2, "i" + (10 + user % 10));
    }
    buy("idle", 3, "i20");
    run(Duration.ofMinutes(2), Duration.ofHours(2));
    // The wait for the next model counts from the last, so have one learned just now.
    buy("other", 3, "i0");
    run();
    String bought = setOf("idle").contains("i21") ? "i22" : "i21";
    byte[] model = new StoredModel(store(Views.STORE).in("films/parts")).bytes();

    buy("ann", 4, "i20");
    buy("ann", 5, bought);
    run();
    buy("next", 6, "i20");
    run();

    assertThat(published("next").getItems())
        .singleElement()
        .satisfies(item -> assertThat(item.getId()).isEqualTo(bought))
        .satisfies(item -> assertThat(item.getBecause().getItems()).containsExactly("i20"));
    run(Duration.ofSeconds(1));
    assertThat(setOf("idle")).containsExactly(bought);
    assertThat(new StoredModel(store(Views.STORE).in("films/parts")).bytes()).isEqualTo(model);
  }

  @Test
  void aNewPairReachesTheViewAheadOfABulkLoad() {
    service.feed("films/me", FEED);
    run();
    for (int item = 0; item < 600; item++) {
      buy("user" + item / 30, item + 1, "loaded" + item);
    }
    service.ticks(5);
    buy("ann", Service.START.toEpochMilli(), "i1");
    buy("ann", Service.START.toEpochMilli() + 1, "i2");

    PrefixedStore sent = store(Views.STORE).in("films/NEIGHBOURS");
    Rig.await(
        () -> {
          service.ticks(1);
          return sent.get("i1") != null;
        });

    assertThat(sent.keys()).hasSizeLessThan(400);
  }

  @Test
  void withAHalfLifeTheSharedSetAndAUserWithoutLikesGetWhatIsPopularNow() {
    service.feed("films/me", "{'personal':true,'size':1,'diversity':0}");
    service.item("films/i1", "{'features':[1,0,0,0,0,0],'score':9}");
    service.item("films/i2", "{'features':[0,1,0,0,0,0],'score':1}");
    long now = Service.START.toEpochMilli();
    for (int user = 0; user < 9; user++) {
      buy(
          "user" + user,
          user < 6 ? now - Duration.ofDays(30).toMillis() : now,
          user < 6 ? "i1" : "i2");
    }
    service.feedback("films/new", "{'item':'unknown','kind':'DISLIKE'}");
    run(Duration.ofMinutes(2), Duration.ofHours(2));
    ModelReport model = service.medley.catalogs().size("films").model();
    assertThat(model).returns(10, ModelReport::users).returns(10L, ModelReport::events);
    assertThat(Instant.parse(model.learnedAt())).isAfterOrEqualTo(Service.START);
    assertThat(sharedSet()).isEqualTo(setOf("new")).containsExactly("i1");

    service.settings("films", "{'halfLife':'1d'}");
    run(Duration.ofSeconds(2), Duration.ofSeconds(2), Duration.ofSeconds(2));
    assertThat(sharedSet()).isEqualTo(setOf("new")).containsExactly("i2");

    service.settings("films", null);
    run(Duration.ofSeconds(2), Duration.ofSeconds(2), Duration.ofSeconds(2));
    assertThat(sharedSet()).isEqualTo(setOf("new")).containsExactly("i1");
  }

  @Test
  void afterAnErasureTheStoresEqualThoseOfARunThatNeverSawTheUser() {
    Map<String, String> with = storesAfterShopping(true);
    service.feedback("films/eve", null);
    run(Duration.ofMinutes(2), Duration.ofHours(2));
    Map<String, String> erased = stores();
    service.close();
    open("second");

    Map<String, String> never = storesAfterShopping(false);

    assertThat(erased).isEqualTo(never);
    for (String part : List.of("learning pairs/", "learning model", "views films/NEIGHBOURS/")) {
      assertThat(with).anySatisfy((key, value) -> assertDiffers(part, key, value, never));
    }
  }

  @Test
  void anItemReturnsToTheSetOnceRepeatAfterHasPassed() {
    service.settings("films", "{'repeatAfter':'10m'}");
    service.feed("films/me", "{'personal':true,'size':%s}".formatted(ITEMS));
    service.feedback("films/ann", "{'item':'i1'}");
    run(Duration.ofMinutes(4));
    service.feedback("films/ann", "{'item':'i1'}");

    run(Duration.ofMinutes(4), Duration.ofMinutes(4));
    assertThat(setOf("ann")).hasSize(ITEMS - 1).doesNotContain("i1");

    run(Duration.ofMinutes(3));
    assertThat(setOf("ann")).contains("i1");
    assertThat(store(UserContext.STORE).in("returns").keys()).isEmpty();
  }

  private static void assertDiffers(String part, String key, String value, Map<String, String> in) {
    assertThat(key).startsWith(part);
    assertThat(value).isNotEqualTo(in.get(key));
  }

  private Map<String, String> storesAfterShopping(boolean withEve) {
    service.feed("films/me", FEED);
    Random random = new Random(1);
    for (int time = 1; time <= 120; time++) {
      int user = random.nextInt(8);
      String item = "i" + random.nextInt(ITEMS);
      if (user > 0 || withEve) {
        buy(user == 0 ? "eve" : "user" + user, time, item);
      }
      if (time % 40 == 0) {
        run(Duration.ofMinutes(2));
      }
    }
    run(Duration.ofHours(2));
    return stores();
  }

  /**
   * Every entry of every store, less version numbers, times of erasure and what describes one run
   * of the solver.
   */
  private Map<String, String> stores() {
    Map<String, String> entries = new TreeMap<>();
    for (String name : service.driver.getAllStateStores().keySet()) {
      store(name)
          .forEach(
              (key, value) -> {
                if (name.equals(ShardStores.PUBLISHED) || key.startsWith("published/")) {
                  Selection set = Publication.fromBytes(value).selection();
                  entries.put(name + " " + key, PublishRules.ids(set).toString());
                } else if (name.equals(Views.STORE)) {
                  if (!key.matches("films/(MARK|parts|changes)/.*")) {
                    entries.put(name + " " + key, HexFormat.of().formatHex(withoutOffset(value)));
                  }
                } else if (key.startsWith("model/")) {
                  byte[] model = new StoredModel(store(name).in("model").in("films")).bytes();
                  entries.put(name + " model", HexFormat.of().formatHex(model));
                } else if (!key.matches("(versions|erased|erasure-origins|cursor)/.*")) {
                  entries.put(name + " " + key, HexFormat.of().formatHex(value));
                }
              });
    }
    return entries;
  }

  /** A catalogue with supplied features, which say nothing of what is bought together. */
  private void open(String name) {
    service = new Service(folder.resolve(name), Map.of("partitions", "1"));
    Random random = new Random(2);
    for (int i = 0; i < ITEMS; i++) {
      List<Double> features = random.doubles(6, -1, 1).boxed().toList();
      service.item("films/i" + i, "{'features':%s}".formatted(features));
    }
  }

  private void buy(String user, long time, String item) {
    service.feedback(
        "films/" + user, "{'item':'%s','event':'purchase','timestamp':%s}".formatted(item, time));
  }

  /** Does all that is due now, and again after each wait. */
  private void run(Duration... waits) {
    service.ticks(20);
    for (Duration wait : waits) {
      service.pass(wait);
      service.ticks(20);
    }
  }

  private List<String> setOf(String user) {
    return PublishRules.ids(published(user));
  }

  private Selection published(String user) {
    return Publication.fromBytes(store(UserContext.STORE).get("published/films/me/" + user))
        .selection();
  }

  private List<String> sharedSet() {
    byte[] stored = store(ShardStores.PUBLISHED).get("films/me");
    return PublishRules.ids(Publication.fromBytes(stored).selection());
  }

  private Neighbours neighbours(String item) {
    return PairFormats.neighbours(
        withoutOffset(store(Views.STORE).get("films/NEIGHBOURS/" + item)));
  }

  private static byte[] withoutOffset(byte[] entryOfAView) {
    return Arrays.copyOfRange(entryOfAView, 1 + Long.BYTES, entryOfAView.length);
  }

  private PrefixedStore store(String name) {
    return new PrefixedStore(service.driver.getKeyValueStore(name), "");
  }
}
