package io.medley.topology.sources;

import io.medley.solvers.Internal;
import io.medley.topology.TopologySettings;
import io.medley.topology.intake.RecordCodecs;
import io.medley.topology.store.StoreDeclarations;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.TimestampExtractor;

/**
 * The part of the topology that reads sources. However many there are, they add one repartition
 * topic and one store.
 *
 * @param readAtStart the group's offsets when this instance started
 * @param consumers makes a consumer that reads the rows that a source has missed
 */
@Internal
public record SourceStreams(
    List<Source> sources,
    Map<TopicPartition, Long> readAtStart,
    Supplier<KafkaConsumer<byte[], byte[]>> consumers) {
  /** The name of the store that holds the copies. */
  public static final String STORE = SourceProcessor.STORE;

  private static final Serde<byte[]> BYTES = Serdes.ByteArray();

  /** Returns the name of the repartition that the rows cross, and erasures too. */
  public String addTo(
      StreamsBuilder builder,
      TopologySettings settings,
      RecordCodecs codecs,
      Consumer<String> countDeadLetter) {
    // Kafka Streams stops if a topic that it reads by name is missing, but not with a pattern.
    Pattern topics =
        Pattern.compile(
            sources.stream()
                .map(Source::topic)
                .distinct()
                .map(topic -> topic.replace(".", "\\."))
                .collect(Collectors.joining("|")));
    TimestampExtractor anyTime = (record, partitionTime) -> Math.max(0, record.timestamp());

    KStream<byte[], Outgoing> routed =
        builder.stream(topics, Consumed.with(BYTES, BYTES).withTimestampExtractor(anyTime))
            .process(
                () -> new SourceRouter(sources, settings, countDeadLetter),
                Named.as("route-sources"));
    send(routed.filterNot(SourceStreams::isBySource));
    send(
        routed
            .filter(SourceStreams::isBySource)
            .mapValues(Outgoing::value)
            .repartition(
                Repartitioned.with(BYTES, BYTES)
                    .withName(SourceRouter.BY_SOURCE)
                    .withNumberOfPartitions(settings.partitions()))
            .process(
                () -> new BackfillProcessor(sources, readAtStart, settings, consumers::get),
                Named.as("backfill-sources"),
                StoreDeclarations.declare(builder, settings, SourceProcessor.STORE))
            .process(
                () -> new SourceProcessor(sources, settings, codecs, countDeadLetter),
                Named.as("read-sources"),
                SourceProcessor.STORE));
    return SourceRouter.BY_SOURCE;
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
