package io.medley.app.endtoend;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.medley.app.embedded.EmbeddedBroker;
import io.medley.server.cluster.TopicSetup;
import io.medley.topology.MedleyTopology;
import io.medley.topology.TopicSpec;
import io.medley.topology.TopologySettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** How long the topics keep records. */
@Timeout(600)
@Tag("long")
class TopicSettingsTest {
  private static final String THREE_WEEKS = Long.toString(Duration.ofDays(21).toMillis());
  private static final String A_DAY = Long.toString(Duration.ofDays(1).toMillis());

  /** Refuses the settings of segments, as a serverless cluster does. */
  public static final class NoSegmentSettings implements CreateTopicPolicy {
    @Override
    public void validate(RequestMetadata topic) {
      if (topic.topic().startsWith("hosted")
          && topic.configs().keySet().stream().anyMatch(name -> name.startsWith("segment."))) {
        throw new PolicyViolationException("segments are not yours to set");
      }
    }

    @Override
    public void configure(Map<String, ?> configs) {}

    @Override
    public void close() {}
  }

  @TempDir Path temp;

  @Test
  void theEmbeddedBrokerFlushesEveryStepOfATransactionBeforeItAcknowledges() throws Exception {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", Deployment.embedded().kafka()))) {
      for (String topic :
          List.of(
              "medley.items",
              "medley-by-user-repartition",
              "medley-users-changelog",
              "medley.selections",
              "__consumer_offsets",
              "__transaction_state")) {
        awaitSetting(admin, topic, "flush.messages", "1");
      }
    }
  }

  @Test
  void anEarlierReleasesTopicsGetTheRetentionButAnArchiveIsOnlyReported() throws Exception {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", Deployment.embedded().kafka()))) {
      create(admin, "older.items", Map.of("cleanup.policy", "compact"));
      create(admin, "older.selections", Map.of("cleanup.policy", "compact"));
      create(admin, "older.dead-letters", Map.of());
      create(admin, "older.feedback", Map.of("retention.ms", "-1"));

      assertThat(new TopicSetup(admin, (short) 1).ensure(topics("older"), topic -> false))
          .get()
          .asString()
          .endsWith(
              ":\nkafka-configs.sh --bootstrap-server BROKER --alter --topic older.feedback --add-config retention.ms="
                  + THREE_WEEKS);

      awaitSetting(admin, "older.items", "delete.retention.ms", THREE_WEEKS);
      awaitSetting(admin, "older.selections", "delete.retention.ms", THREE_WEEKS);
      awaitSetting(admin, "older.selections", "max.compaction.lag.ms", A_DAY);
      awaitSetting(admin, "older.dead-letters", "retention.ms", THREE_WEEKS);
      awaitSetting(admin, "older.feedback", "segment.ms", A_DAY);
      awaitSetting(admin, "older.feedback", "retention.ms", "-1");
    }
  }

  @Test
  void aClusterThatRefusesASettingGetsTheOthersAndIsReported() throws Exception {
    Map<String, String> policy =
        Map.of("create.topic.policy.class.name", NoSegmentSettings.class.getName());
    try (EmbeddedBroker kafka = EmbeddedBroker.start(temp.resolve("kafka"), 0, policy);
        Admin admin = Admin.create(Map.of("bootstrap.servers", kafka.address()))) {
      assertThat(new TopicSetup(admin, (short) 1).ensure(topics("hosted"), topic -> false))
          .get()
          .asString()
          .contains("erasure.deadline", "hosted.selections --add-config segment.ms=" + A_DAY)
          .doesNotContain("hosted.items", "retention.ms");

      awaitSetting(admin, "hosted.selections", "cleanup.policy", "compact");
      awaitSetting(admin, "hosted.feedback", "retention.ms", THREE_WEEKS);
    }
  }

  @Test
  void aQuietBrokerKeepsNoFileWithAnErasedUsersName() throws Exception {
    Path config = Files.writeString(temp.resolve("short.properties"), "erasure.deadline=20s");
    try (Deployment service = new Deployment("--config", config.toString())) {
      Http http = new Http(service.http(), null);
      http.stock("shop", 5);
      http.ok("PUT", "/api/catalogs/shop/feeds/mine", "{'size':2,'personal':true}");
      http.ok("POST", "/api/catalogs/shop/feedback", "{'user':'wilhelmina','item':'i1'}");
      new RawTopics(service).send("medley.feedback", "shop/wilhelmina", "{".getBytes(UTF_8));
      http.until("/api/selections/shop/mine?user=wilhelmina", set -> set.hasNonNull("user"));
      Path kafka = service.dataDir().resolve("kafka");
      whileFilesComeAndGo()
          .untilAsserted(
              () ->
                  assertThat(filesThatHold("wilhelmina", kafka).toString())
                      .contains("feedback", "selections", "dead-letters", "changelog"));

      http.ok("DELETE", "/api/catalogs/shop/users/wilhelmina", "");
      http.until("/api/selections/shop/mine?user=wilhelmina", set -> !set.hasNonNull("user"));
      service.terminate();
      service.start();

      whileFilesComeAndGo()
          .untilAsserted(() -> assertThat(filesThatHold("wilhelmina", kafka)).isEmpty());
      assertThat(new RawTopics(service).values("medley.selections", "medley/close-segment"))
          .isEmpty();
    }
  }

  private static ConditionFactory whileFilesComeAndGo() {
    return await()
        .atMost(Deployment.PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofSeconds(1))
        .ignoreExceptionsMatching(
            e -> e instanceof IOException || e instanceof UncheckedIOException);
  }

  private static List<Path> filesThatHold(String text, Path folder) throws IOException {
    List<Path> found = new ArrayList<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(each -> each.toString().contains(".log")).toList()) {
        if (Files.readString(file, ISO_8859_1).contains(text)) {
          found.add(folder.relativize(file));
        }
      }
    }
    return found;
  }

  private static List<TopicSpec> topics(String prefix) {
    Map<String, String> config =
        Map.of(
            "topic.prefix", prefix, "partitions", "1", "schema.registry.url", "http://127.0.0.1:1");
    try (MedleyTopology medley = new MedleyTopology(TopologySettings.from(config))) {
      return medley.topics();
    }
  }

  private static void create(Admin admin, String name, Map<String, String> configs)
      throws Exception {
    admin.createTopics(List.of(new NewTopic(name, 1, (short) 1).configs(configs))).all().get();
    awaitSetting(admin, name, "min.insync.replicas", "1");
  }

  private static void awaitSetting(Admin admin, String topic, String name, String value) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    await(name + " of " + topic)
        .atMost(Deployment.PATIENCE)
        .ignoreExceptions()
        .until(
            () ->
                admin
                    .describeConfigs(List.of(resource))
                    .all()
                    .get()
                    .get(resource)
                    .get(name)
                    .value(),
            value::equals);
  }
}
