package io.medley.server.cluster;

import io.medley.server.settings.Settings;
import io.medley.solvers.Internal;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Looks at what a {@code read_committed} consumer would get next. Offsets alone do not tell: commit
 * markers, aborted records and deleted segments take offsets, but are not records that wait.
 */
@Internal
public final class RecordProbe implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final Duration POLL = Duration.ofMillis(50);

  private final Consumer<byte[], byte[]> consumer;

  /** One thread uses it at a time. */
  public RecordProbe(Settings settings) {
    Map<String, Object> properties = settings.reader();
    properties.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1);
    properties.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 65_536);
    properties.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 0);
    consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** How far each partition can be read: to its first open transaction, or else to its end. */
  public Map<TopicPartition, Long> readableEnds(Collection<TopicPartition> partitions) {
    return consumer.endOffsets(partitions, TIMEOUT);
  }

  /** The first committed record from the one offset on, if there is any before the readable end. */
  public Optional<ConsumerRecord<byte[], byte[]>> first(
      TopicPartition partition, long from, long readableEnd) {
    Instant deadline = Instant.now().plus(TIMEOUT);
    consumer.assign(List.of(partition));
    consumer.seek(partition, from);
    while (consumer.position(partition, TIMEOUT) < readableEnd) {
      List<ConsumerRecord<byte[], byte[]>> read = consumer.poll(POLL).records(partition);
      if (!read.isEmpty()) {
        return Optional.of(read.get(0)).filter(record -> record.offset() < readableEnd);
      } else if (Instant.now().isAfter(deadline)) {
        throw new TimeoutException("no record came from " + partition);
      }
    }
    return Optional.empty();
  }

  /** Whether a record may yet be read between the offsets: a committed one, or an undecided one. */
  public boolean hasRecord(TopicPartition partition, long from, long end) {
    return readableEnds(List.of(partition)).getOrDefault(partition, 0L) < end
        || first(partition, from, end).isPresent();
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
