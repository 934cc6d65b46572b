package io.medley.server.cluster;

import io.medley.server.settings.Settings;
import io.medley.solvers.Internal;
import io.medley.tables.Progress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Follows every partition of a topic from its start, outside any group. */
@Internal
public final class Tail implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final String topic;
  private final KafkaConsumer<byte[], byte[]> consumer;

  /** Starts before the first record. */
  public Tail(Settings settings, String topic, IsolationLevel isolation) {
    this.topic = topic;
    Map<String, Object> properties = settings.reader();
    properties.put(
        ConsumerConfig.ISOLATION_LEVEL_CONFIG, isolation.name().toLowerCase(Locale.ROOT));

    // Asking for the end, and closing, both queue behind a fetch that is waiting.
    properties.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100);
    consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    try {
      List<TopicPartition> partitions =
          consumer.partitionsFor(topic).stream()
              .map(partition -> new TopicPartition(topic, partition.partition()))
              .toList();
      consumer.assign(partitions);
    } catch (RuntimeException e) {
      consumer.close();
      throw e;
    }
  }

  /** How many partitions it follows. */
  public int partitions() {
    return consumer.assignment().size();
  }

  /** From now on, follows this partition alone. */
  public void keepOnly(int partition) {
    consumer.assign(List.of(new TopicPartition(topic, partition)));
  }

  /** Passes over all that the topic holds now. */
  public void skipToEnd() {
    consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
  }

  /**
   * Reads as far as the topic reaches now, and no further, so as to end between two transactions.
   */
  public void readToEnd(Consumer<ConsumerRecord<byte[], byte[]>> sink) {
    readToEnd(sink, () -> false);
  }

  /** The same, but returns false as soon as it is told to stop. */
  public boolean readToEnd(Consumer<ConsumerRecord<byte[], byte[]>> sink, BooleanSupplier stopped) {
    return readToEnd(sink, stopped, Progress.NONE);
  }

  /** The same, with word of how far it is. */
  public boolean readToEnd(
      Consumer<ConsumerRecord<byte[], byte[]>> sink, BooleanSupplier stopped, Progress progress) {
    Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
    consumer.resume(consumer.paused());
    Instant deadline = Instant.now().plus(PATIENCE);
    long all = unread(ends);
    for (long left = all; left > 0; left = unread(ends)) {
      if (stopped.getAsBoolean()) {
        return false;
      }
      progress.reached(1 - (double) left / all);
      ConsumerRecords<byte[], byte[]> records = consumer.poll(Duration.ofMillis(50));
      ends.forEach((partition, end) -> handOver(records.records(partition), partition, end, sink));
      if (!records.isEmpty()) {
        deadline = Instant.now().plus(PATIENCE);
      } else if (Instant.now().isAfter(deadline)) {
        throw new KafkaException("Kafka stopped answering while " + topic + " was being read");
      }
    }
    return true;
  }

  private long unread(Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .mapToLong(end -> Math.max(0, end.getValue() - consumer.position(end.getKey())))
        .sum();
  }

  private void handOver(
      List<ConsumerRecord<byte[], byte[]>> records,
      TopicPartition partition,
      long end,
      Consumer<ConsumerRecord<byte[], byte[]>> sink) {
    for (ConsumerRecord<byte[], byte[]> record : records) {
      if (record.offset() >= end) {
        consumer.seek(partition, record.offset());
        consumer.pause(List.of(partition));
        return;
      }
      sink.accept(record);
    }
  }

  /** The next records; none if none comes in time. */
  public ConsumerRecords<byte[], byte[]> poll(Duration longest) {
    consumer.resume(consumer.paused());
    return consumer.poll(longest);
  }

  @Override
  public void close() {
    consumer.close();
  }
}
