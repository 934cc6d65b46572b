package io.medley.app.client;

import io.medley.server.settings.Settings;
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

  void skipToEnd() {
    consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
  }

  /** Reads at least as far as the topic reaches now. */
  public void readToEnd(Consumer<ConsumerRecord<byte[], byte[]>> sink) {
    readToEnd(sink, () -> false);
  }

  /** The same, but returns false as soon as it is told to stop. */
  boolean readToEnd(Consumer<ConsumerRecord<byte[], byte[]>> sink, BooleanSupplier stopped) {
    Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
    Instant deadline = Instant.now().plus(PATIENCE);
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      if (stopped.getAsBoolean()) {
        return false;
      }
      ConsumerRecords<byte[], byte[]> records = poll(Duration.ofMillis(50));
      records.forEach(sink);
      if (!records.isEmpty()) {
        deadline = Instant.now().plus(PATIENCE);
      } else if (Instant.now().isAfter(deadline)) {
        throw new KafkaException("Kafka stopped answering while " + topic + " was being read");
      }
    }
    return true;
  }

  ConsumerRecords<byte[], byte[]> poll(Duration longest) {
    return consumer.poll(longest);
  }

  @Override
  public void close() {
    consumer.close();
  }
}
