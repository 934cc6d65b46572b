package io.medley.server.cluster;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.DELETE_RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_BYTES_CONFIG;

import io.medley.solvers.Internal;
import io.medley.topology.TopicSpec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyDescription;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The changelogs and repartition topics of a topology. Medley makes them before Kafka Streams
 * would, since Streams checks none of their settings and gives up on a cluster that refuses one.
 */
@Internal
public final class InternalTopics {
  private static final Logger LOG = LoggerFactory.getLogger(InternalTopics.class);
  private static final String CHANGELOG = "-changelog";
  private static final String REPARTITION = "-repartition";

  private static final Map<String, String> CHANGELOG_CONFIGS =
      Map.of(
          CLEANUP_POLICY_CONFIG,
          CLEANUP_POLICY_COMPACT,
          MESSAGE_TIMESTAMP_TYPE_CONFIG,
          "CreateTime");

  // Streams purges what it has read, a segment at a time. The rest must stay, however old.
  private static final Map<String, String> REPARTITION_CONFIGS =
      Map.of(
          CLEANUP_POLICY_CONFIG,
          CLEANUP_POLICY_DELETE,
          MESSAGE_TIMESTAMP_TYPE_CONFIG,
          "CreateTime",
          RETENTION_MS_CONFIG,
          "-1",
          SEGMENT_BYTES_CONFIG,
          Integer.toString(50 << 20));

  private InternalTopics() {}

  /**
   * Each with Streams' usual settings, and the {@code topic.*} properties over those. Their names
   * come from the topology and not from a prefix, since the topics of another application may start
   * with this one's id.
   */
  public static List<TopicSpec> of(Topology topology, StreamsConfig config, int partitions) {
    String applicationId = config.getString(StreamsConfig.APPLICATION_ID_CONFIG);
    return topology.describe().subtopologies().stream()
        .flatMap(part -> part.nodes().stream())
        .flatMap(InternalTopics::namesWithoutPrefix)
        .distinct()
        .sorted()
        .map(name -> new TopicSpec(applicationId + "-" + name, partitions, configs(name, config)))
        .toList();
  }

  /** Whether the topic holds a store's contents, so that no other program uses it. */
  public static boolean isChangelog(TopicSpec topic) {
    return topic.name().endsWith(CHANGELOG);
  }

  /** The names of the stores' changelogs among the topics. */
  public static List<String> changelogs(List<TopicSpec> topics) {
    return namesEndingIn(CHANGELOG, topics);
  }

  /** The names of the repartition topics among the topics. */
  static List<String> repartitions(List<TopicSpec> topics) {
    return namesEndingIn(REPARTITION, topics);
  }

  /**
   * Warns of repartition topics that Medley may not delete records from. They have no retention,
   * and Kafka Streams says nothing when it fails to purge them.
   */
  public static void warnIfNeverPurged(Admin admin, List<TopicSpec> topics) {
    List<String> names =
        repartitions(topics).stream()
            .filter(topic -> TopicRights.isKnownToLack(admin, topic, AclOperation.DELETE))
            .toList();
    if (!names.isEmpty()) {
      LOG.warn(
          "Without the right to Delete on {}, they grow for ever and keep erased users' events",
          names);
    }
  }

  private static List<String> namesEndingIn(String suffix, List<TopicSpec> topics) {
    return topics.stream().map(TopicSpec::name).filter(name -> name.endsWith(suffix)).toList();
  }

  private static Map<String, String> configs(String name, StreamsConfig config) {
    boolean changelog = name.endsWith(CHANGELOG);
    Map<String, String> configs =
        new HashMap<>(changelog ? CHANGELOG_CONFIGS : REPARTITION_CONFIGS);
    config
        .originalsWithPrefix(StreamsConfig.TOPIC_PREFIX)
        .forEach((setting, value) -> configs.put(setting, value.toString().strip()));
    if (changelog) {
      configs.remove(RETENTION_MS_CONFIG);
    } else {
      configs.remove(DELETE_RETENTION_MS_CONFIG);
      configs.remove(MAX_COMPACTION_LAG_MS_CONFIG);
    }
    return configs;
  }

  private static Stream<String> namesWithoutPrefix(TopologyDescription.Node node) {
    if (node instanceof TopologyDescription.Processor processor) {
      return processor.stores().stream().map(store -> store + CHANGELOG);
    } else if (node instanceof TopologyDescription.Sink sink) {
      return Stream.ofNullable(sink.topic()).filter(topic -> topic.endsWith(REPARTITION));
    }
    return Stream.empty();
  }
}
