package io.medley.app.service;

import io.medley.server.cluster.Cluster;
import io.medley.server.cluster.InternalTopics;
import io.medley.server.cluster.RecordSizes;
import io.medley.server.cluster.TopicSetup;
import io.medley.topology.TopicSpec;
import java.io.IOException;
import java.util.ArrayList;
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
 * @param embedded whether the broker is in this process, and so has no other administrator
 */
record TopicPreparation(List<TopicSpec> shared, List<TopicSpec> internal, boolean embedded) {
  private static final Logger LOG = LoggerFactory.getLogger(TopicPreparation.class);

  List<TopicSpec> all() {
    return Stream.concat(shared.stream(), internal.stream()).toList();
  }

  /** The names of all these topics, and of the others. */
  List<String> namesWith(List<String> others) {
    return Stream.concat(all().stream().map(TopicSpec::name), others.stream()).toList();
  }

  /**
   * Checks, changes and creates topics.
   *
   * @param streams the properties of Kafka Streams, whose size limits this may raise
   */
  void run(Admin admin, Properties streams) throws IOException {
    if (embedded) {
      RecordSizes.fitOwn(admin, shared);
    }
    Set<String> existing = Cluster.await(admin.listTopics().names());
    RecordSizes.fitInternal(
        admin, internal.stream().map(TopicSpec::name).filter(existing::contains).toList(), streams);
    StreamsConfig config = new StreamsConfig(streams);
    List<TopicSpec> needed = new ArrayList<>(all());
    if (!embedded) {
      needed.add(OffsetBackup.topic(config.getString(StreamsConfig.APPLICATION_ID_CONFIG)));
    }
    new TopicSetup(admin, config.getInt(StreamsConfig.REPLICATION_FACTOR_CONFIG).shortValue())
        .ensure(needed, topic -> embedded || !shared.contains(topic))
        .ifPresent(LOG::warn);
    InternalTopics.warnIfNeverPurged(admin, internal);
  }
}
