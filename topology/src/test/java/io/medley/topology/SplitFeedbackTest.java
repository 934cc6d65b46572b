package io.medley.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import io.medley.solvers.Options;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Request;
import io.medley.topology.learning.StoredModel;
import io.medley.topology.plan.Placement;
import io.medley.topology.publish.PublishRules;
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
      assertThat(split.users.get(0).store("users").in("neighbours").keys())
          .isNotEmpty()
          .isEqualTo(whole.users.get(0).store("users").in("neighbours").keys());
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
  void theFirstRequestBringsOneCopyThatAllPartitionsShare() {
    try (Partitions service = new Partitions(1, Map.of())) {
      service.settings("{'shards':3}");
      IntStream.range(0, ITEMS)
          .forEach(id -> service.item("i" + id, "{'features':[%s,10]}".formatted(id)));
      service.like("ada", "i1");
      service.settle();
      SplitCatalogs split = service.catalogs.split();
      assertThat(split.requests("films", 0)).isNull();

      split.expectRequests("films");
      service.settle();
      service.users.forEach(Partitions.Task::restart);
      service.item("i2", null);
      service.settle();

      CatalogRequests requests =
          split.requests(
              "films", Placement.partitionOfUser(new Key("films", "ada"), Partitions.COUNT));
      Request forAda = Request.EMPTY.user(requests.source().history("ada"));
      Selection set =
          requests.answer("r", Options.builder().size(1).diversity(0).build(), forAda).selection();
      assertThat(PublishRules.ids(set)).containsExactly("i0");
      assertThat(set.getCatalogSize()).isEqualTo(ITEMS - 1);
      assertThat(
              IntStream.range(0, Partitions.COUNT)
                  .mapToObj(partition -> split.requests("films", partition).source().requestIndex())
                  .distinct())
          .hasSize(1);
    }
  }

  @Test
  void theCopiesGoWithTheLastPersonalFeedAndComeBackWithTheNext() {
    try (Partitions service = new Partitions(1, Map.of())) {
      service.settings("{'shards':3}");
      live(service, step -> {});
      List<String> before = service.ids("me/u1");

      service.feed("me", null);
      service.settle();
      assertThat(service.last("me/u1")).isNull();
      assertThat(service.users)
          .allSatisfy(task -> assertThat(task.store("users").in("item").keys()).isEmpty());

      service.feed("me", "{'personal':true,'size':5}");
      service.settle();
      assertThat(service.ids("me/u1")).isEqualTo(before);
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
