package io.medley.app.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Key;
import io.medley.schemas.RecordSerde;
import io.medley.server.settings.Settings;
import io.medley.topology.TopologySettings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * Sends records in batches, in bounded memory. Only what was sent before a {@link #flush} is known
 * to have arrived.
 *
 * @param <T> the record
 */
public final class TopicWriter<T extends SpecificRecord> implements AutoCloseable {
  private final String topic;
  private final RecordSerde<T> serde;
  private final Producer<byte[], T> producer;
  private final AtomicReference<@Nullable KafkaException> failure = new AtomicReference<>();

  TopicWriter(Settings settings, String topic, Class<T> type) {
    this.topic = topic;
    serde = RecordSerde.orJson(type, settings.passedThrough());
    producer =
        new KafkaProducer<>(
            producerProperties(settings), new ByteArraySerializer(), serde.serializer());
  }

  /** What a producer needs to send in batches, and up to the largest record. */
  public static Map<String, Object> producerProperties(Settings settings) {
    Map<String, Object> properties = settings.client("producer");
    properties.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, 256 << 10);
    properties.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, 20);
    properties.putIfAbsent(ProducerConfig.BUFFER_MEMORY_CONFIG, 16L << 20);
    if (settings.has(TopologySettings.MAX_RECORD_BYTES)) {
      long largest = Long.parseLong(settings.text(TopologySettings.MAX_RECORD_BYTES));
      properties.putIfAbsent(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, (int) largest + 48_000);
      properties.put(ProducerConfig.BUFFER_MEMORY_CONFIG, Math.max(16L << 20, 2 * largest));
    }
    return properties;
  }

  /** Queues a record, waiting when the queue is full; null deletes the key. */
  public void send(Key key, @Nullable T value) {
    send(key.toString(), value);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the failure.
  void send(String key, @Nullable T value, Header... headers) {
    throwIfFailed();
    producer.send(
        new ProducerRecord<>(topic, null, key.getBytes(UTF_8), value, List.of(headers)),
        (sent, fault) -> {
          if (fault != null) {
            failure.compareAndSet(null, new KafkaException("Kafka did not take " + key, fault));
          }
        });
  }

  /** Returns when Kafka has every record sent so far. */
  public void flush() {
    producer.flush();
    throwIfFailed();
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
    serde.close();
  }

  private void throwIfFailed() {
    KafkaException first = failure.get();
    if (first != null) {
      throw first;
    }
  }
}
