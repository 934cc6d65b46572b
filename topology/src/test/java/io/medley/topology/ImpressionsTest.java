package io.medley.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Key;
import io.medley.solvers.outcome.Outcomes;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.shown.ShownList;
import io.medley.topology.publish.PublishRules;
import io.medley.topology.store.PrefixedStore;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImpressionsTest {
  private static final String EXPERIMENT =
      "{'size':3,'diversity':0,'personal':true,'variants':{'long':{'size':4},'short':{'size':2}}}";
  private static final Key HOME = new Key(Partitions.CATALOG, "home");

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void countsAreExactThroughRestartsAndErasureLeavesNothing(int seed) {
    try (Partitions service = new Partitions(seed, Map.of())) {
      service.settings(seed == 3 ? "{'shards':2}" : "{}");
      IntStream.range(0, 12)
          .forEach(
              item ->
                  service.item(
                      "i" + item, "{'score':%s,'features':[1,%s]}".formatted(20 - item, item)));
      service.feed("home", EXPERIMENT);
      service.settle();
      List<Runnable> events = new ArrayList<>();
      for (int visit = 0; visit < 120; visit++) {
        String user = "u" + visit % 40;
        long time = Service.START.toEpochMilli() - 1_000 + 2 * visit;
        events.add(
            () ->
                service.show(
                    user, new ShownList(List.of("i0", "i1", "i11"), time, time, null, "home")));
        events.add(() -> service.react(user, Reaction.event("i11", "purchase", 2.5, time + 1)));
      }
      events.addAll(List.copyOf(events.subList(0, 50)));
      Collections.shuffle(events, service.random);
      for (Runnable event : events) {
        event.run();
        service.turn();
        if (service.random.nextInt(10) == 0) {
          service.restartOne();
        }
      }
      service.settle();

      Outcomes outcomes = service.catalogs.outcomes(HOME);
      assertThat(outcomes.variants().stream().mapToLong(Outcomes.Variant::users).sum())
          .isEqualTo(40);
      for (Outcomes.Variant variant : outcomes.variants()) {
        assertThat(List.of(variant.impressions(), variant.clicks()))
            .containsOnly(3 * variant.users());
        assertThat(variant.amounts()).isEqualTo(Map.of("purchase", 7.5 * variant.users()));
        assertThat(
                IntStream.range(0, 40)
                    .mapToObj(user -> service.last("home/u" + user))
                    .filter(set -> set.getVariant().equals(variant.name())))
            .hasSize((int) variant.users())
            .allMatch(set -> set.getItems().size() == (variant.name().equals("long") ? 4 : 2));
      }
      assertThat(service.ids("home")).contains("i11").doesNotContain("i0", "i1");
      assertThat(service.viewsTopic).containsKey("films/RATES/0");

      IntStream.range(0, 40).forEach(user -> service.like("u" + user, null));
      service.settle();
      assertThat(service.catalogs.outcomes(HOME).variants())
          .allMatch(variant -> variant.users() == 0);
      assertThat(service.ids("home")).contains("i0").doesNotContain("i11");
      assertThat(service.users).allMatch(task -> task.store("users").in("shown").keys().isEmpty());
      assertThat(Stream.of("shown", "outcomes"))
          .allMatch(part -> service.shard(0).store("learning").in(part).keys().isEmpty());
    }
  }

  @Test
  void aStoredSetDropsWhatItsUserIgnoresAndAnIdleViewerIsForgotten(@TempDir Path folder) {
    try (Service service = new Service(folder, Map.of("partitions", "1"))) {
      service.films();
      service.feed("films/home", "{'size':2,'personal':true,'explore':0,'fatigue':0.9}");
      service.ticks(10);
      String id = service.published().get(0).getId();
      show(service, "{'items':['a','b'],'selection':'%s'}".formatted(id));
      service.ticks(20);

      assertThat(service.published())
          .filteredOn(set -> "ann".equals(set.getUser()))
          .last()
          .extracting(PublishRules::ids)
          .isEqualTo(List.of("c", "d"));
      assertThat(service.medley.catalogs().outcomes(HOME).variants().get(0).impressions())
          .isEqualTo(1);

      service.pass(Duration.ofDays(32));
      service.ticks(20);
      assertThat(service.published()).containsNull();
      assertThat(new PrefixedStore(service.driver.getKeyValueStore("users"), "shown/").keys())
          .isEmpty();
      assertThat(service.medley.catalogs().outcomes(HOME).variants().get(0).impressions())
          .isEqualTo(1);
    }
  }

  @Test
  void badImpressionsAndVariantsAreRefusedByName(@TempDir Path folder) {
    try (Service service = new Service(folder, Map.of())) {
      show(service, "{'items':[]}");
      service.feed("films/one", "{'variants':{'a':{'diversity':7}}}");
      service.feed("films/two", "{'variants':{'a':{'share':1},'b':{}}}");
      service.feed("films/three", "{'variants':{'a':{'colour':1}}}");

      assertThat(service.reasons())
          .satisfiesExactly(
              reason -> assertThat(reason).contains("items must hold"),
              reason -> assertThat(reason).contains("variants", "diversity must be"),
              reason -> assertThat(reason).contains("shares leave nothing"),
              reason -> assertThat(reason).contains("variants", "colour"));
    }
  }

  private static void show(Service service, String json) {
    service.send(
        "medley.impressions", new TestRecord<>(Key.parse("films/ann").toBytes(), Rig.json(json)));
  }
}
