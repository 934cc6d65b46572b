package io.medley.server.cluster;

import io.medley.solvers.Internal;
import io.medley.topology.store.Changelogs;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads and changes the settings of a topic that exists. */
@Internal
public final class TopicConfigs {
  private static final Logger LOG = LoggerFactory.getLogger(TopicConfigs.class);

  private TopicConfigs() {}

  /** How long the topic is sure to keep a tombstone, if Kafka will say. */
  public static Optional<Duration> tombstoneRetention(Admin admin, String topic) {
    try {
      return Optional.of(
          Duration.ofMillis(Changelogs.tombstoneRetentionMillis(describe(admin, topic))));
    } catch (KafkaException e) {
      LOG.info("How long {} keeps its tombstones is not known: {}", topic, e.getMessage());
      return Optional.empty();
    }
  }

  static Config describe(Admin admin, String topic) {
    ConfigResource resource = resource(topic);
    return Objects.requireNonNull(
        Cluster.await(admin.describeConfigs(List.of(resource)).all()).get(resource));
  }

  static void set(Admin admin, String topic, String name, String value) {
    AlterConfigOp change =
        new AlterConfigOp(new ConfigEntry(name, value), AlterConfigOp.OpType.SET);
    Cluster.await(admin.incrementalAlterConfigs(Map.of(resource(topic), List.of(change))).all());
    LOG.info("Set {}={} on the topic {}", name, value, topic);
  }

  /** The command with which an administrator gives the topic these settings. */
  static String command(String topic, Map<String, String> configs) {
    return "kafka-configs.sh --bootstrap-server BROKER --alter --topic %s --add-config %s"
        .formatted(
            topic,
            configs.entrySet().stream().map(Object::toString).collect(Collectors.joining(",")));
  }

  private static ConfigResource resource(String topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic);
  }
}
