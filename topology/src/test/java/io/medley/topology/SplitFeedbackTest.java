package io.medley.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Selection;
import io.medley.solvers.Options;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Request;
import io.medley.solvers.personal.pairs.PairWindow;
import io.medley.topology.learning.PairFormats;
import io.medley.topology.learning.StoredModel;
import io.medley.topology.learning.StoredPairs;
import io.medley.topology.publish.PublishRules;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.view.CatalogRequests;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Personal sets, pair counts and the model of a split catalogue, beside those of a whole one. */
class SplitFeedbackTest {
  private static final int USERS = 12;
  private static final int ITEMS = 60;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void everyUserEndsWithTheSetThatAWholeCatalogueGives(int seed) {
    try (Partitions whole = new Partitions(seed, Map.of());
        Partitions split = new Partitions(seed, Map.of())) {
      live(whole, step -> {});
      live(
          split,
          step -> {
            if (step % 100 == 50) {
              split.settings("{'shards':%s}".formatted(2 + split.random.nextInt(3)));
            } else if (split.random.nextInt(20) == 0) {
              split.restartOne();
            }
          });

      assertThat(split.ids("me")).isEqualTo(whole.ids("me"));
      for (int user = 1; user < USERS; user++) {
        assertThat(split.ids("me/u" + user)).hasSize(5).isEqualTo(whole.ids("me/u" + user));
      }
      assertThat(split.last("me/u0")).isNull();
      assertThat(model(split)).isEqualTo(model(whole));
      for (int item = 0; item < ITEMS; item++) {
        String key = "films/NEIGHBOURS/i" + item;
        assertThat(split.viewsTopic.get(key)).isEqualTo(whole.viewsTopic.get(key));
      }
      assertThat(whole.viewsTopic).containsKey("films/NEIGHBOURS/i1");
      String erased = Interactions.pseudonym("u0");
      assertThat(
              Stream.concat(
                      split.shards.stream().map(task -> task.store("learning").in("split")),
                      split.users.stream().map(task -> task.store("users").in("history")))
                  .flatMap(store -> store.keys().stream()))
          .isNotEmpty()
          .noneMatch(key -> key.contains(erased));
      // The owner keeps no history, and every partition has some of the pair counts.
      assertThat(split.shard(0).store("learning").in("history").keys()).isEmpty();
      assertThat(split.shard(0).store("learning").in("pairs").keys()).isEmpty();
      assertThat(split.shards)
          .allSatisfy(
              task ->
                  assertThat(task.store("learning").in("split").in("pairs").keys()).isNotEmpty());
    }
  }

  @Test
  void theFirstRequestBringsAView() {
    try (Partitions service = new Partitions(1, Map.of())) {
      service.settings("{'shards':3}");
      IntStream.range(0, ITEMS)
          .forEach(id -> service.item("i" + id, "{'features':[%s,10]}".formatted(id)));
      service.like("ada", "i1");
      service.settle();
      SplitCatalogs split = service.catalogs.split();
      assertThat(service.catalogs.requests("films")).isNull();

      split.expectRequests("films");
      service.settle();
      service.users.forEach(Partitions.Task::restart);
      service.item("i2", null);
      service.settle();

      CatalogRequests requests = service.requests();
      Request forAda = Request.EMPTY.user(service.history("ada"));
      Selection set =
          requests.answer("r", Options.builder().size(1).diversity(0).build(), forAda).selection();
      assertThat(PublishRules.ids(set)).containsExactly("i0");
      assertThat(set.getCatalogSize()).isEqualTo(ITEMS - 1);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void theViewGoesWithTheLastPersonalFeedAndComesBackWithTheNext(int shards) {
    try (Partitions service = new Partitions(1, Map.of())) {
      service.settings("{'shards':%s}".formatted(shards));
      live(service, step -> {});
      List<String> before = service.ids("me/u1");

      service.feed("me", null);
      service.settle();
      assertThat(service.last("me/u1")).isNull();
      assertThat(service.viewsTopic.keySet()).allMatch(key -> key.startsWith("films/MARK/"));

      service.feed("me", "{'personal':true,'size':5}");
      service.settle();
      assertThat(service.ids("me/u1")).isEqualTo(before);
    }
  }

  @Test
  void theHistoriesThatAReleaseKeptOnTheOwnerGoAndSoDoThePairsOfAUserErasedJustBefore() {
    try (Partitions service = new Partitions(1, Map.of())) {
      PrefixedStore learning = service.shard(0).store("learning");
      StoredPairs pairs = new StoredPairs(learning.in("pairs").in("films"));
      for (String user : List.of("eve", "ann")) {
        String pseudonym = Interactions.pseudonym(user);
        learning.in("history/films").in(pseudonym).mark("i1", true);
        pairs.put("i1", pseudonym, PairFormats.write(new PairWindow(List.of("i1", user), 0)), true);
      }
      service.shard(0).restart();
      service.turns(5);

      service.sendErasureToOwner("eve");
      service.like("ann", "i1");
      service.turns(1);
      service.like("ann", "ann");
      service.settle();

      assertThat(learning.in("history").keys()).isEmpty();
      assertThat(pairs.sum("i1").users()).isOne();
      assertThat(pairs.neighbours("i1").item(0)).isEqualTo("ann");
    }
  }

  /** The same items, likes, deletions and erasure every time. */
  private static void live(Partitions service, IntConsumer beforeStep) {
    Random random = new Random(7);
    IntStream.range(0, ITEMS)
        .forEach(id -> service.item("i" + id, "{'labels':['l%s']}".formatted(id % 4)));
    service.feed("me", "{'personal':true,'size':5}");
    for (int step = 0; step < 300; step++) {
      beforeStep.accept(step);
      service.like("u" + random.nextInt(USERS), "i" + random.nextInt(ITEMS));
      if (step % 40 == 39) {
        service.item("i" + random.nextInt(ITEMS), null);
      }
      service.turn();
    }
    service.like("u0", null);
    service.settle();
  }

  private static byte[] model(Partitions service) {
    return new StoredModel(service.shard(0).store("learning").in("model").in("films")).bytes();
  }
}
