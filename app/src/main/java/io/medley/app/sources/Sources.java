package io.medley.app.sources;

import io.medley.app.cluster.Cluster;
import io.medley.app.settings.Settings;
import io.medley.solvers.Internal;
import io.medley.topology.MedleyTopology;
import io.medley.topology.TopologySettings;
import io.medley.topology.intake.RecordCodecs;
import io.medley.topology.store.StoreDeclarations;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The sources in the settings, as a part of the topology. However many there are, they add one
 * repartition topic and one store, and with none they add nothing.
 */
@Internal
public final class Sources implements MedleyTopology.Extension {
  private static final Logger LOG = LoggerFactory.getLogger(Sources.class);
  private static final Serde<byte[]> BYTES = Serdes.ByteArray();
  private static final String TOPIC_SEARCH_MILLIS = "2000";

  private final List<Source> sources;
  private final Map<String, Object> consumerProperties = new ConcurrentHashMap<>();
  private final Set<Source> joining = ConcurrentHashMap.newKeySet();

  /** Checks the settings {@code source.*}; a bad one is an {@link IllegalArgumentException}. */
  public Sources(Settings settings) {
    sources = Source.allIn(settings);
    if (!sources.isEmpty()
        && settings.text(StreamsConfig.GROUP_PROTOCOL_CONFIG).equalsIgnoreCase("streams")) {
      throw new IllegalArgumentException(
          "group.protocol=streams cannot be used with a source, since Kafka Streams then takes no"
              + " subscription by pattern; set group.protocol=classic, or remove source.%s.*"
                  .formatted(sources.get(0).name()));
    }
  }

  /** The topics that are read. */
  public List<String> topics() {
    return sources.stream().map(Source::topic).distinct().toList();
  }

  /** Finds the sources that may have joined another on its topic; call it before the start. */
  public void prepareBackfills(Settings connected, Admin admin, String group) {
    consumerProperties.putAll(connected.client("consumer"));
    consumerProperties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    consumerProperties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    consumerProperties.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    if (topics().size() == sources.size()) {
      return;
    }
    Set<String> read =
        Cluster.committed(admin, group).keySet().stream()
            .map(TopicPartition::topic)
            .collect(Collectors.toSet());
    sources.stream()
        .collect(Collectors.groupingBy(Source::topic))
        .forEach(
            (topic, readers) -> {
              if (readers.size() > 1 && read.contains(topic)) {
                joining.addAll(readers);
              }
            });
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
  public void addTo(
      StreamsBuilder builder,
      TopologySettings settings,
      RecordCodecs codecs,
      Consumer<String> countDeadLetter) {
    if (sources.isEmpty()) {
      return;
    }
    // Kafka Streams stops if a topic that it reads by name is missing, but not with a pattern.
    Pattern topics =
        Pattern.compile(
            topics().stream()
                .map(topic -> topic.replace(".", "\\."))
                .collect(Collectors.joining("|")));
    TimestampExtractor anyTime = (record, partitionTime) -> Math.max(0, record.timestamp());

    KStream<byte[], Outgoing> routed =
        builder.stream(topics, Consumed.with(BYTES, BYTES).withTimestampExtractor(anyTime))
            .process(
                () -> new SourceRouter(sources, settings, countDeadLetter),
                Named.as("route-sources"));
    send(routed.filterNot(Sources::isBySource));
    send(
        routed
            .filter(Sources::isBySource)
            .mapValues(Outgoing::value)
            .repartition(
                Repartitioned.with(BYTES, BYTES)
                    .withName(SourceRouter.BY_SOURCE)
                    .withNumberOfPartitions(settings.partitions()))
            .process(
                () -> new BackfillProcessor(sources, joining, settings, this::newConsumer),
                Named.as("backfill-sources"),
                StoreDeclarations.declare(builder, settings, SourceProcessor.STORE))
            .process(
                () -> new SourceProcessor(sources, settings, codecs, countDeadLetter),
                Named.as("read-sources"),
                SourceProcessor.STORE));
  }

  private KafkaConsumer<byte[], byte[]> newConsumer() {
    return new KafkaConsumer<>(consumerProperties, BYTES.deserializer(), BYTES.deserializer());
  }

  private static boolean isBySource(byte[] key, Outgoing out) {
    return out.topic().equals(SourceRouter.BY_SOURCE);
  }

  private static void send(KStream<byte[], Outgoing> stream) {
    Serializer<Outgoing> values = (topic, out) -> out.value();
    Serde<Outgoing> serde = Serdes.serdeFrom(values, Outgoing::new);
    stream.to((key, out, context) -> out.topic(), Produced.with(BYTES, serde));
  }
}
