package io.medley.app.service;

import static org.apache.kafka.clients.CommonClientConfigs.CLIENT_ID_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.TRANSACTIONAL_ID_CONFIG;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Kafka Streams' usual clients, but they show their process and release, and copy their offsets.
 */
final class StreamsClients extends DefaultKafkaClientSupplier {
  private final @Nullable OffsetBackup backup;
  private final String group;

  /** Known once the first producer is made, which is before the first consumer. */
  private volatile @Nullable String processId;

  /** An embedded broker never forgets offsets, and so has no backup. */
  StreamsClients(String group, @Nullable OffsetBackup backup) {
    this.group = group;
    this.backup = backup;
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    String client = String.valueOf(config.get(CLIENT_ID_CONFIG));
    String process = processId;
    Map<String, Object> named = new HashMap<>(config);
    if (process != null && !client.contains(process)) {
      named.put(CLIENT_ID_CONFIG, client + "-" + process);
    }
    return super.getConsumer(UpgradeGate.marked(named));
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    processId =
        AbandonedTransactions.processOf(String.valueOf(config.get(TRANSACTIONAL_ID_CONFIG)), group);
    return backup == null ? super.getProducer(config) : backup.producer(config);
  }
}
