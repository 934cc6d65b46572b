package io.medley.app.service;

import io.medley.server.cluster.Cluster;
import io.medley.server.settings.Settings;
import io.medley.topology.MedleyTopology;
import io.medley.topology.TopologySettings;
import io.medley.topology.intake.RecordCodecs;
import io.medley.topology.sources.Source;
import io.medley.topology.sources.SourceStreams;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The sources, as a part of the topology. It adds nothing if there has never been one. */
public final class Sources implements MedleyTopology.Extension {
  private static final Logger LOG = LoggerFactory.getLogger(Sources.class);

  private static final String TOPIC_SEARCH_MILLIS = "2000";

  private final List<Source> sources;
  private final Map<String, Object> consumerProperties = new ConcurrentHashMap<>();
  private final Map<TopicPartition, Long> readAtStart = new ConcurrentHashMap<>();

  private final boolean classicGroup;
  private boolean hasCopies;

  /** Checks the settings {@code source.*}; a bad one is an {@link IllegalArgumentException}. */
  public Sources(Settings settings) {
    sources = allIn(settings);
    classicGroup = !settings.text(StreamsConfig.GROUP_PROTOCOL_CONFIG).equalsIgnoreCase("streams");
    if (!sources.isEmpty() && !classicGroup) {
      throw new IllegalArgumentException(
          "group.protocol=streams cannot be used with a source, since Kafka Streams then takes no"
              + " subscription by pattern; set group.protocol=classic, or remove source.%s.*"
                  .formatted(sources.get(0).name()));
    }
  }

  static List<Source> allIn(Settings settings) {
    return settings.sourceNames().stream()
        .map(name -> Source.named(name, settings::text, settings.topics()))
        .toList();
  }

  /** The topics that are read. */
  public List<String> topics() {
    return sources.stream().map(Source::topic).distinct().toList();
  }

  /** Notes how far the topics have been read, to find what a source has missed. */
  public void prepareBackfills(Settings connected, Admin admin, String group) {
    consumerProperties.putAll(connected.reader());
    if (!sources.isEmpty()) {
      readAtStart.putAll(Cluster.committed(admin, group));
    }
  }

  /** Finds what removed sources have stored, which erasures must still reach. Call it first. */
  public void findCopies(Admin admin, Properties streams) {
    String changelog =
        streams.get(StreamsConfig.APPLICATION_ID_CONFIG) + "-" + SourceStreams.STORE + "-changelog";
    hasCopies = Cluster.await(admin.listTopics().names()).contains(changelog);
    if (hasCopies && !classicGroup) {
      LOG.warn(
          "Under group.protocol=streams, erasures do not reach the rows in {}; delete that topic",
          changelog);
    }
  }

  /**
   * Warns of each topic that does not exist, and then has Kafka Streams look for it often. That is
   * no error, since a connector creates its topic only when it has a row to send.
   */
  public void expectMissingTopics(Admin admin, Properties streams) {
    Set<String> existing = sources.isEmpty() ? Set.of() : Cluster.await(admin.listTopics().names());
    for (Source source : sources) {
      if (!existing.contains(source.topic())) {
        String table = source.topic().substring(source.topic().lastIndexOf('.') + 1);
        String alike =
            existing.stream()
                .filter(name -> name.contains(table))
                .sorted()
                .limit(5)
                .collect(Collectors.joining(", "));
        LOG.warn(
            "The topic {} of {} does not exist, or Medley may not describe it; it is read as soon as it appears{}",
            source.topic(),
            source.title(),
            alike.isEmpty() ? "" : ". Topics with a similar name: " + alike);
        if (!streams.containsKey(ConsumerConfig.METADATA_MAX_AGE_CONFIG)) {
          streams.putIfAbsent(
              StreamsConfig.mainConsumerPrefix(ConsumerConfig.METADATA_MAX_AGE_CONFIG),
              TOPIC_SEARCH_MILLIS);
        }
      }
    }
  }

  @Override
  public @Nullable String addTo(
      StreamsBuilder builder,
      TopologySettings settings,
      RecordCodecs codecs,
      Consumer<String> countDeadLetter) {
    if (sources.isEmpty() && !(hasCopies && classicGroup)) {
      return null;
    }
    return new SourceStreams(sources, readAtStart, this::newConsumer)
        .addTo(builder, settings, codecs, countDeadLetter);
  }

  private KafkaConsumer<byte[], byte[]> newConsumer() {
    return new KafkaConsumer<>(
        consumerProperties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }
}
