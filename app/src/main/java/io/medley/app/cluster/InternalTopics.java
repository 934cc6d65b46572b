package io.medley.app.cluster;

import io.medley.solvers.Internal;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyDescription;

/** The changelogs and repartition topics that Kafka Streams has made for a topology. */
@Internal
public final class InternalTopics {
  private static final String CHANGELOG = "-changelog";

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

  private static Stream<String> namesWithoutPrefix(TopologyDescription.Node node) {
    if (node instanceof TopologyDescription.Processor processor) {
      return processor.stores().stream().map(store -> store + CHANGELOG);
    } else if (node instanceof TopologyDescription.Sink sink) {
      return Stream.ofNullable(sink.topic()).filter(topic -> topic.endsWith("-repartition"));
    }
    return Stream.empty();
  }
}
