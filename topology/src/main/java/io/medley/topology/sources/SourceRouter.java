package io.medley.topology.sources;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.topology.TopologySettings;
import io.medley.topology.intake.InputRecord;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** Keys each record by the name of its source, so that one task sees all of a table's rows. */
final class SourceRouter extends ContextualProcessor<byte[], byte[], byte[], Outgoing> {
  /** Stands for the repartition topic, whose name Kafka Streams makes. */
  static final String BY_SOURCE = "by-source";

  private final List<Source> sources;
  private final TopologySettings settings;
  private final Consumer<String> countDeadLetter;

  SourceRouter(List<Source> sources, TopologySettings settings, Consumer<String> countDeadLetter) {
    this.sources = sources;
    this.settings = settings;
    this.countDeadLetter = countDeadLetter;
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata place = context().recordMetadata().orElseThrow();
    InputRecord origin = InputRecord.of(place, record);
    long now = context().currentSystemTimeMs();
    if (origin.size() > settings.maxRecordBytes()) {
      String reason =
          "the record has %s bytes; the most is %s (see max.record.bytes)"
              .formatted(origin.size(), settings.maxRecordBytes());
      countDeadLetter.accept(origin.topic());
      context().forward(Outgoing.deadLetter(origin, reason, settings, now));
      return;
    }
    byte[] carried = SourceRecord.of(origin, record.timestamp(), now).toBytes();
    for (Source source : sources) {
      if (source.topic().equals(place.topic())) {
        // The producer's timestamp is not passed on: a broker refuses those that are far ahead.
        context()
            .forward(
                new Record<>(source.name().getBytes(UTF_8), new Outgoing(BY_SOURCE, carried), now));
      }
    }
  }
}
