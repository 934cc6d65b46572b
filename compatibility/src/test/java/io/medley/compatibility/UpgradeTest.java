package io.medley.compatibility;

import static io.medley.compatibility.RunningService.JSON;
import static io.medley.compatibility.SampleData.FILMS;
import static io.medley.compatibility.SampleData.SHOP;
import static io.medley.compatibility.SampleData.ids;
import static io.medley.compatibility.SampleData.personalSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.schemas.RecordSerde;
import io.medley.schemas.Selection;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A release fills a data folder, and today's build takes it over. */
@Tag("long")
class UpgradeTest {
  private static final String HOME = "/api/selections/films/home";
  private static final String VARIED = "/api/selections/films/varied";
  private static final String ERASED = "u0";
  private static final String TOPIC = "medley.selections";

  enum Stop {
    SIGTERM,
    SIGKILL
  }

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"80115da, SIGTERM", "80115da, SIGKILL", "1ec1f86, SIGTERM", "1ec1f86, SIGKILL"})
  void todaysBuildOpensTheReleasesFolderWhole(String commit, Stop stop) throws Exception {
    boolean storesSettings = !commit.equals(Build.FIRST);
    Set<String> configured = Set.of();
    Set<String> stored;
    try (RunningService release = new RunningService(Build.release(commit), folder)) {
      SampleData.fill(release);
      if (storesSettings) {
        ConfiguredCatalogs.fill(release);
        configured = ConfiguredCatalogs.contents(release);
      }
      release.write("DELETE", FILMS + "/items/f9", "");
      release.write("DELETE", FILMS + "/feeds/varied", "");
      release.write("DELETE", SHOP + "/users/" + ERASED, "");
      release.awaitAnswer(FILMS + "/items/f9", UpgradeTest::isNotFound);
      release.awaitAnswer(VARIED, UpgradeTest::isNotFound);
      release.awaitAnswer(personalSet(ERASED), set -> !set.hasNonNull("user"));
      stored = contentsOnceSettled(release);
      switch (stop) {
        case SIGTERM -> release.stop();
        case SIGKILL -> release.kill();
      }
    }

    try (RunningService today = new RunningService(Build.today(), folder)) {
      if (storesSettings) {
        ConfiguredCatalogs.awaitContents(today, configured);
      }
      assertThat(contents(today)).containsAll(stored);
      assertThat(today.get(personalSet(ERASED)).hasNonNull("user")).isFalse();
      if (storesSettings) {
        ConfiguredCatalogs.assertThatChangesReachTheirSets(today);
      }

      assertThatASharedFeedGoesOn(today);
      assertThatHistoriesGoOn(today);
      assertThatPairsAreLearnedFromTheStoredHistories(today);
      // A deleted feed and an erased user keep their version numbers.
      today.write("PUT", FILMS + "/feeds/varied", "{'size':2}");
      today.write("POST", SHOP + "/feedback", "{'user':'" + ERASED + "','item':'g1'}");
      assertThat(version(today.awaitAnswer(VARIED, set -> set.has("items")))).isGreaterThan(1);
      assertThat(version(today.awaitAnswer(personalSet(ERASED), set -> set.hasNonNull("user"))))
          .isGreaterThan(1);

      assertThat(publishedVersions(today))
          .hasSize(3 + SampleData.USERS + (storesSettings ? ConfiguredCatalogs.SETS : 0))
          .allSatisfy(
              (key, versions) ->
                  assertThat(versions)
                      .isEqualTo(LongStream.rangeClosed(1, versions.size()).boxed().toList()));
    }
  }

  private static void assertThatASharedFeedGoesOn(RunningService today) throws Exception {
    JsonNode before = today.get(HOME);
    String member = ids(before).stream().filter(id -> !id.equals("f3")).findFirst().orElseThrow();
    today.write("DELETE", FILMS + "/items/" + member, "");
    JsonNode after = today.awaitAnswer(HOME, set -> !ids(set).contains(member));
    assertThat(version(after)).isGreaterThan(version(before));
    assertThat(ids(after)).hasSize(5).contains("f3");
  }

  /** A feed with room for everything shows exactly what each user has not met. */
  private static void assertThatHistoriesGoOn(RunningService today) throws Exception {
    today.write("PUT", SHOP + "/feeds/mine", "{'size':30,'personal':true,'diversity':0}");
    for (int user = 1; user < SampleData.USERS; user++) {
      JsonNode set = today.awaitAnswer(personalSet("u" + user), mine -> ids(mine).size() > 4);
      assertThat(ids(set)).hasSize(25).doesNotContainAnyElementsOf(SampleData.history(user));
    }
  }

  /**
   * No feedback has been sent to today's build. Other users met g7 just before u10's goods. Among
   * the goods of one aisle, which the factors hardly tell apart, that is what speaks for it.
   */
  private static void assertThatPairsAreLearnedFromTheStoredHistories(RunningService today)
      throws Exception {
    today.write("PUT", SHOP + "/feeds/mine", "{'personal':true,'diversity':0,'only':['aisle1']}");
    today.awaitAnswer(
        personalSet("u10"),
        set ->
            set.path("items")
                .valueStream()
                .filter(item -> item.path("id").asText().equals("g7"))
                .anyMatch(item -> item.at("/because/source").asText().equals("pairs")));
  }

  /** The contents, once the last model has been learned and its sets have been published. */
  private static Set<String> contentsOnceSettled(RunningService service) {
    AtomicReference<Set<String>> last = new AtomicReference<>();
    RunningService.patiently()
        .pollInterval(Duration.ofMillis(500))
        .during(Duration.ofSeconds(3))
        .until(
            () -> {
              Set<String> now = contents(service);
              return now.equals(last.getAndSet(now));
            });
    return last.get();
  }

  private static Set<String> contents(RunningService service) throws Exception {
    Set<String> facts = new TreeSet<>();
    for (String path :
        List.of(
            "/api/catalogs",
            FILMS + "/items",
            FILMS + "/items/f1",
            FILMS + "/feeds",
            SHOP + "/items",
            SHOP + "/feeds",
            HOME,
            "/api/selections/shop/mine/users")) {
      facts.addAll(Facts.values(path, service.get(path)));
    }
    // Today's build may choose better personal sets at once. Their versions are checked apart.
    facts.removeIf(fact -> fact.matches(".*\\.users\\[\\d+]\\.(at|version) = .*"));
    facts.add(service.send("GET", FILMS + "/thumbnails/f1", "").body());
    // The value of a graph cut sums over every learned vector.
    String cut = service.send("POST", SHOP + "/preview", "{'objective':'graph-cut'}").body();
    facts.add("the model's graph cut is " + JSON.readTree(cut).requiredAt("/selection/value"));
    return facts;
  }

  private static Map<String, List<Long>> publishedVersions(RunningService service) {
    Map<String, Object> config =
        Map.of(
            "bootstrap.servers", service.kafka(),
            "schema.registry.url", service.registry(),
            "isolation.level", "read_committed");
    Map<String, List<Long>> versions = new TreeMap<>();
    try (var serde = RecordSerde.of(Selection.class, config);
        var consumer =
            new KafkaConsumer<>(config, new StringDeserializer(), serde.deserializer())) {
      List<TopicPartition> partitions =
          consumer.partitionsFor(TOPIC).stream()
              .map(info -> new TopicPartition(TOPIC, info.partition()))
              .toList();
      consumer.assign(partitions);
      consumer.seekToBeginning(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      while (partitions.stream().anyMatch(part -> consumer.position(part) < ends.get(part))) {
        for (var record : consumer.poll(Duration.ofMillis(100))) {
          if (record.value() != null) {
            versions
                .computeIfAbsent(record.key(), key -> new ArrayList<>())
                .add(record.value().getVersion());
          }
        }
      }
    }
    return versions;
  }

  private static boolean isNotFound(JsonNode answer) {
    return answer.path("status").asInt() == 404;
  }

  private static long version(JsonNode selection) {
    return selection.path("version").asLong();
  }
}
