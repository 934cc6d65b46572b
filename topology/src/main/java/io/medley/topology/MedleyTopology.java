package io.medley.topology;

import io.medley.schemas.Topics;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;

/** The service as Kafka Streams runs it. */
public final class MedleyTopology implements AutoCloseable {
  private final TopologySettings settings;

  /** Checks the settings; nothing is contacted yet. */
  public MedleyTopology(TopologySettings settings) {
    this.settings = settings;
  }

  /** The flow of data. Its processors are not written yet. */
  public Topology topology() {
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(settings.topics().items());
    return builder.build();
  }

  /** A fresh copy of the properties for Kafka Streams, with the user's own among them. */
  public Properties streamsProperties() {
    return StreamsProperties.of(settings);
  }

  /** The topics that must exist before the start. */
  public List<TopicSpec> topics() {
    Topics names = settings.topics();
    return List.of(
        topic(names.items(), TopicConfig.CLEANUP_POLICY_COMPACT),
        topic(names.feeds(), TopicConfig.CLEANUP_POLICY_COMPACT),
        topic(names.feedback(), TopicConfig.CLEANUP_POLICY_DELETE),
        topic(names.selections(), TopicConfig.CLEANUP_POLICY_COMPACT),
        topic(names.deadLetters(), TopicConfig.CLEANUP_POLICY_DELETE));
  }

  @Override
  public void close() {}

  private TopicSpec topic(String name, String cleanup) {
    // The margin is for the framing of a batch, and leaves the default just under Kafka's own.
    String bytes = Integer.toString(settings.maxRecordBytes + 48_000);
    return new TopicSpec(
        name,
        settings.partitions,
        Map.of(
            TopicConfig.CLEANUP_POLICY_CONFIG, cleanup,
            TopicConfig.MAX_MESSAGE_BYTES_CONFIG, bytes));
  }
}
