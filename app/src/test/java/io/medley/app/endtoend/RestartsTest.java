package io.medley.app.endtoend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;

import io.medley.app.process.StopSignal;
import io.medley.app.service.Service;
import io.medley.server.cluster.RecordSizes;
import io.medley.server.settings.Settings;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Instances that come back to a cluster which has changed while they were away. */
@Timeout(600)
@Tag("long")
class RestartsTest {
  private static final String SHOP = "/api/catalogs/shop";
  private static final String HOME = "/api/selections/shop/home";

  private final Deployment cluster = Deployment.embedded();
  @AutoClose private final Admin admin = Admin.create(Map.of("bootstrap.servers", cluster.kafka()));
  @AutoClose private final StopSignal stop = new StopSignal();
  @TempDir Path temp;

  RestartsTest() throws IOException {}

  @Test
  void aFolderOlderThanTheTombstonesBringsNothingBackAndACurrentOneIsKept() throws Exception {
    set(ConfigResource.Type.BROKER, "1", "log.cleaner.backoff.ms", 100);
    Settings settings =
        settings("stale")
            .with("topic.delete.retention.ms", 200)
            .with("topic.segment.ms", 100)
            .with("topic.min.cleanable.dirty.ratio", 0);
    try (Service first = start(settings, "a")) {
      assertThat(Http.ids(http(first).stock("shop", 5))).contains("i0");
    }
    Path witness;
    try (Service second = start(settings, "b")) {
      Http http = http(second);
      http.ok("DELETE", SHOP + "/items/i0", "");
      http.until(HOME, set -> !Http.ids(set).contains("i0"));
      await()
          .atMost(Deployment.PATIENCE)
          .until(
              () -> {
                // The cleaner leaves the newest segment alone.
                http.ok("PUT", SHOP + "/items/i4", "{'features':[0,0,1]}");
                return new RawTopics(cluster).values("stale-items-changelog", "shop/i0").isEmpty();
              });
      http.ok("PUT", SHOP + "/items/last", "{'score':99,'features':[0,0,1]}");
      http.until(HOME, set -> Http.ids(set).contains("last"));
    }

    try (Service back = start(settings, "a")) {
      Http http = http(back);
      http.ok("PUT", SHOP + "/items/new", "{'score':100,'features':[0,0,1]}");
      assertThat(Http.ids(http.until(HOME, set -> Http.ids(set).contains("new"))))
          .doesNotContain("i0");
      assertThat(http.send("GET", SHOP + "/items/i0", "").statusCode()).isEqualTo(404);
      witness = Files.createFile(itemStore("a").resolve("witness"));
    }

    // Starting takes longer than these tombstones last, but nothing was missed.
    start(settings, "a").close();
    assertThat(witness).exists();
  }

  @Test
  void maxRecordBytesCanBeRaisedAndLoweredAgain() throws Exception {
    Settings small = settings("sized").with("max.record.bytes", 50_000);
    start(small, "a").close();
    for (String topic : admin.listTopics().names().get()) {
      if (topic.startsWith("sized.")) {
        set(ConfigResource.Type.TOPIC, topic, "max.message.bytes", 1_048_588);
      }
    }

    Properties larger = new Properties();
    larger.put("topic.max.message.bytes", "4000000");
    assertThatIOException()
        .isThrownBy(
            () -> RecordSizes.fitInternal(readOnly(), List.of("sized-items-changelog"), larger))
        .withMessageContainingAll(
            "sized-items-changelog", "kafka-configs.sh", "max.message.bytes=4000000");

    try (Service raised = start(small.with("max.record.bytes", 1_000_000), "a")) {
      http(raised).stock("shop", 5);
      String large = "{\"features\":[0,0,1],\"url\":\"" + "x".repeat(400_000) + "\"}";
      new RawTopics(cluster).send("sized.items", "shop/large", large.getBytes(UTF_8));
      await()
          .atMost(Deployment.PATIENCE)
          .failFast(raised::throwIfFailed)
          .until(
              () ->
                  !new RawTopics(cluster).values("sized-items-changelog", "shop/large").isEmpty());
    }

    try (Service lowered = start(small, "a")) {
      // A personal feed has the whole catalogue sent on again, with the large item.
      Http http = http(lowered);
      http.ok("PUT", SHOP + "/feeds/mine", "{'size':1,'personal':true}");
      await()
          .atMost(Deployment.PATIENCE)
          .failFast(lowered::throwIfFailed)
          .until(() -> http.send("GET", "/api/selections/shop/mine", "").statusCode() == 200);
    }
  }

  @Test
  void inputIsNotReadAgainWhenKafkaHasForgottenTheGroupAndALossIsNoticed() throws Exception {
    Settings settings = settings("paused");
    RawTopics topics = new RawTopics(cluster);
    // Each reading of a bad record makes a dead letter.
    byte[] bad = "{".getBytes(UTF_8);
    try (Service first = start(settings, "a")) {
      topics.send("paused.feedback", "shop/before", bad);
      http(first).until("/api/dead-letters", all -> all.toString().contains("before"));
    }
    await()
        .atMost(Deployment.PATIENCE)
        .ignoreExceptions()
        .untilAsserted(() -> admin.deleteConsumerGroups(List.of("paused")).all().get());
    topics.send("paused.feedback", "shop/meanwhile", bad);

    try (Service back = start(settings, "a")) {
      http(back).until("/api/dead-letters", all -> all.toString().contains("meanwhile"));
      assertThat(topics.values("paused.dead-letters", "shop/before")).hasSize(1);
      assertThat(http(back).send("GET", "/metrics", "").body()).doesNotContain("missed_input");
    }

    topics.send("paused.feedback", "shop/expired", bad);
    TopicPartition feedback = new TopicPartition("paused.feedback", 0);
    admin.deleteRecords(Map.of(feedback, RecordsToDelete.beforeOffset(3))).all().get();
    topics.send("paused.items", "shop/deleted", null);
    set(ConfigResource.Type.TOPIC, "paused.items", "delete.retention.ms", 1);

    try (Service late = start(settings, "a")) {
      assertThat(http(late).send("GET", "/metrics", "").body())
          .contains(
              "medley_missed_input{topic=\"paused.feedback\"} 1",
              "medley_missed_input{topic=\"paused.items\"} 1")
          .doesNotContain("medley_missed_input{topic=\"paused.feeds");
    }
  }

  @Test
  void aProcessWhoseEmbeddedBrokerRanOutOfMemoryExits() throws Exception {
    Path config = Files.writeString(temp.resolve("short.properties"), "ready.max.stall=3s");
    try (Deployment small = new Deployment(List.of("-Xmx128m"), "--config", config.toString())) {
      Map<String, Object> huge =
          Map.of(
              "bootstrap.servers",
              small.kafka(),
              "max.request.size",
              99_000_000,
              "buffer.memory",
              99_000_000);
      var producer = new KafkaProducer<>(huge, new StringSerializer(), new ByteArraySerializer());
      try {
        producer.send(new ProducerRecord<>("medley.items", "shop/huge", new byte[95_000_000]));

        assertThat(small.awaitExit()).isOne();
      } finally {
        producer.close(Duration.ZERO);
      }
      assertThat(small.log()).contains("give Java more");
    }
  }

  private Settings settings(String prefix) {
    return Settings.defaults()
        .with(Settings.BOOTSTRAP_SERVERS, cluster.kafka())
        .with(Settings.REGISTRY_URL, cluster.registry())
        .with(Settings.HTTP_PORT, 0)
        .with("topic.prefix", prefix)
        .with("partitions", 1);
  }

  private Service start(Settings settings, String folder) throws Exception {
    Service service = new Service(settings.with(Settings.DATA_DIR, temp.resolve(folder)));
    try {
      assertThat(service.start(stop)).isTrue();
      return service;
    } catch (Exception e) {
      service.close();
      throw e;
    }
  }

  /** The cluster as a user sees it who may not change topics. */
  private Admin readOnly() {
    InvocationHandler denyChanges =
        (proxy, method, arguments) -> {
          if (method.getName().equals("incrementalAlterConfigs")) {
            throw new TopicAuthorizationException("denied");
          }
          return method.invoke(admin, arguments);
        };
    return (Admin)
        Proxy.newProxyInstance(
            getClass().getClassLoader(), new Class<?>[] {Admin.class}, denyChanges);
  }

  private static Http http(Service service) {
    return new Http(service.httpUrl(), null);
  }

  private Path itemStore(String folder) throws IOException {
    try (Stream<Path> files =
        Files.find(temp.resolve(folder), 6, (p, a) -> p.endsWith("rocksdb/items"))) {
      return files.findAny().orElseThrow();
    }
  }

  private void set(ConfigResource.Type type, String name, String setting, int value)
      throws Exception {
    AlterConfigOp change =
        new AlterConfigOp(new ConfigEntry(setting, "" + value), AlterConfigOp.OpType.SET);
    admin
        .incrementalAlterConfigs(Map.of(new ConfigResource(type, name), List.of(change)))
        .all()
        .get();
  }
}
