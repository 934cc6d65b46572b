package io.medley.app.cluster;

import io.medley.solvers.Internal;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyDescription;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The changelogs and repartition topics that Kafka Streams has made for a topology. */
@Internal
public final class InternalTopics {
  private static final Logger LOG = LoggerFactory.getLogger(InternalTopics.class);
  private static final String CHANGELOG = "-changelog";
  private static final String REPARTITION = "-repartition";

  private InternalTopics() {}

  /**
   * The internal topics that exist. Their names come from the topology and not from a prefix, since
   * the topics of another application may start with this one's id.
   */
  public static List<String> of(Admin admin, Topology topology, String applicationId) {
    Set<String> existing = Cluster.await(admin.listTopics().names());
    return topology.describe().subtopologies().stream()
        .flatMap(part -> part.nodes().stream())
        .flatMap(InternalTopics::namesWithoutPrefix)
        .map(name -> applicationId + "-" + name)
        .filter(existing::contains)
        .distinct()
        .sorted()
        .toList();
  }

  /** The stores' changelogs among them. */
  public static List<String> changelogs(Admin admin, Topology topology, String applicationId) {
    return of(admin, topology, applicationId).stream()
        .filter(name -> name.endsWith(CHANGELOG))
        .toList();
  }

  /**
   * Warns of repartition topics that Medley may not delete records from. They have no retention,
   * and Kafka Streams says nothing when it fails to purge them.
   */
  public static void warnIfNeverPurged(Admin admin, List<String> internalTopics) {
    DescribeTopicsOptions withRights =
        new DescribeTopicsOptions().includeAuthorizedOperations(true);
    List<String> names =
        neverPurged(
            Cluster.await(admin.describeTopics(internalTopics, withRights).allTopicNames())
                .values());
    if (!names.isEmpty()) {
      LOG.warn("Without the right to Delete on {}, these topics grow for ever", names);
    }
  }

  static List<String> neverPurged(Collection<TopicDescription> topics) {
    return topics.stream()
        .filter(topic -> topic.name().endsWith(REPARTITION))
        .filter(topic -> isKnownToLack(topic.authorizedOperations(), AclOperation.DELETE))
        .map(TopicDescription::name)
        .sorted()
        .toList();
  }

  /** A broker that does not report rights gives null or none at all. */
  private static boolean isKnownToLack(@Nullable Set<AclOperation> rights, AclOperation right) {
    return rights != null && !rights.isEmpty() && !rights.contains(right);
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
