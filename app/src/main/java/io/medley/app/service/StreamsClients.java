package io.medley.app.service;

import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;
import org.jspecify.annotations.Nullable;

/** Kafka Streams' usual clients, but they show their release and copy their offsets. */
final class StreamsClients extends DefaultKafkaClientSupplier {
  private final @Nullable OffsetBackup backup;

  /** An embedded broker never forgets offsets, and so has no backup. */
  StreamsClients(@Nullable OffsetBackup backup) {
    this.backup = backup;
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    return super.getConsumer(UpgradeGate.marked(config));
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    return backup == null ? super.getProducer(config) : backup.producer(config);
  }
}
