package io.medley.topology;

import io.medley.schemas.Topics;
import io.medley.topology.view.Views;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;

/** The topics that Kafka Streams does not make itself, each with its configuration. */
record RequiredTopics(TopologySettings settings) {
  List<TopicSpec> all() {
    Topics names = settings.topics();
    Retention retention = settings.retention();
    return List.of(
        topic(names.items(), TopicConfig.CLEANUP_POLICY_COMPACT, retention.forOtherTable()),
        topic(names.feeds(), TopicConfig.CLEANUP_POLICY_COMPACT, retention.forOtherTable()),
        topic(names.feedback(), TopicConfig.CLEANUP_POLICY_DELETE, retention.forUsersLog()),
        topic(names.selections(), TopicConfig.CLEANUP_POLICY_COMPACT, retention.forUsersTable()),
        topic(names.deadLetters(), TopicConfig.CLEANUP_POLICY_DELETE, retention.forUsersLog()),
        topic(names.catalogs(), TopicConfig.CLEANUP_POLICY_COMPACT, retention.forOtherTable()),
        topic(names.patches(), TopicConfig.CLEANUP_POLICY_COMPACT, retention.forOtherTable()),
        topic(names.impressions(), TopicConfig.CLEANUP_POLICY_DELETE, retention.forUsersLog()),
        viewsSpec());
  }

  /**
   * The topic of the views is named as a changelog is, so that rights and tools treat it as one.
   */
  String viewsTopic() {
    Object application = StreamsProperties.of(settings).get(StreamsConfig.APPLICATION_ID_CONFIG);
    return application + "-" + Views.STORE + "-changelog";
  }

  /** Kafka Streams does not make the topic of a global store. */
  private TopicSpec viewsSpec() {
    // A new instance reads the open segment whole, since Kafka compacts only closed ones.
    Map<String, String> configs =
        new HashMap<>(Map.of(TopicConfig.SEGMENT_BYTES_CONFIG, Integer.toString(50 << 20)));
    new AbstractConfig(new ConfigDef(), StreamsProperties.of(settings), false)
        .originalsWithPrefix(StreamsConfig.TOPIC_PREFIX)
        .forEach((name, value) -> configs.put(name, value.toString().strip()));
    configs.remove(TopicConfig.RETENTION_MS_CONFIG);
    configs.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
    return new TopicSpec(viewsTopic(), settings.partitions(), configs);
  }

  private TopicSpec topic(String name, String cleanup, Map<String, String> retention) {
    // The margin is for the framing of a batch, and leaves the default just under Kafka's own.
    String bytes = Integer.toString(settings.maxRecordBytes() + 48_000);
    Map<String, String> configs = new HashMap<>(retention);
    configs.put(TopicConfig.CLEANUP_POLICY_CONFIG, cleanup);
    configs.put(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, bytes);
    return new TopicSpec(name, settings.partitions(), configs);
  }
}
