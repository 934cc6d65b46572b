package io.medley.app.service;

import io.medley.app.cluster.Cluster;
import io.medley.app.cluster.InternalTopics;
import io.medley.app.cluster.RecordSizes;
import io.medley.app.cluster.TopicSetup;
import io.medley.topology.TopicSpec;
import java.io.IOException;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.streams.StreamsConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gets every topic ready before processing starts.
 *
 * @param shared the topics that other programs write or read
 * @param internal the changelogs and repartition topics
 */
record TopicPreparation(List<TopicSpec> shared, List<TopicSpec> internal) {
  private static final Logger LOG = LoggerFactory.getLogger(TopicPreparation.class);

  List<TopicSpec> all() {
    return Stream.concat(shared.stream(), internal.stream()).toList();
  }

  /**
   * Checks, changes and creates topics.
   *
   * @param streams the properties of Kafka Streams, whose size limits this may raise
   * @param embedded whether the broker has no other administrator
   */
  void run(Admin admin, Properties streams, boolean embedded) throws IOException {
    if (embedded) {
      RecordSizes.fitOwn(admin, shared);
    }
    Set<String> existing = Cluster.await(admin.listTopics().names());
    RecordSizes.fitInternal(
        admin, internal.stream().map(TopicSpec::name).filter(existing::contains).toList(), streams);
    int replicas = new StreamsConfig(streams).getInt(StreamsConfig.REPLICATION_FACTOR_CONFIG);
    new TopicSetup(admin, (short) replicas)
        .ensure(all(), topic -> embedded || internal.contains(topic))
        .ifPresent(LOG::warn);
    InternalTopics.warnIfNeverPurged(admin, internal);
  }
}
