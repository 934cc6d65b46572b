package io.medley.topology;

import io.medley.topology.store.WriteBuffers;
import java.util.Properties;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;

/** What Kafka Streams is told: defaults that the user may override, and exactly-once. */
final class StreamsProperties {
  private StreamsProperties() {}

  static Properties of(TopologySettings settings) {
    Properties defaults = new Properties();
    defaults.put(StreamsConfig.APPLICATION_ID_CONFIG, settings.topics().prefix());
    // A change crosses two transactions on its way to a consumer: the shuffle and the publication.
    defaults.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, "50");
    // Finished selections are collected between polls.
    defaults.put(StreamsConfig.POLL_MS_CONFIG, "10");
    // Nothing here relies on order across topics, and at 0 Streams formats a log message for each
    // empty partition before every record.
    defaults.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, "-1");
    // It changes nothing under the default handler, but without it Streams warns at every start.
    defaults.put("processing.exception.handler.global.enabled", "true");
    defaults.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, "0");
    defaults.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, StoreMemory.class.getName());
    defaults.put(WriteBuffers.BUDGET_BYTES, Long.toString(settings.storeMemoryBytes));
    // A killed instance holds its catalogues for this long.
    defaults.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, "8000");
    // The others hear of that at their next heartbeat.
    defaults.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, "1000");
    // Long enough to read a large catalogue into memory while another task has written.
    defaults.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, "30000");
    defaults.put(ProducerConfig.BATCH_SIZE_CONFIG, "131072");
    String internalBytes = Integer.toString(settings.internalRecordBytes() + 65_536);
    defaults.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, internalBytes);
    defaults.put(
        ProducerConfig.BUFFER_MEMORY_CONFIG,
        Long.toString(Math.max(32L << 20, 2L * settings.internalRecordBytes())));
    defaults.put(StreamsConfig.topicPrefix(TopicConfig.MAX_MESSAGE_BYTES_CONFIG), internalBytes);
    Retention retention = settings.retention();
    retention
        .forUsersTable()
        .forEach((name, value) -> defaults.put(StreamsConfig.topicPrefix(name), value));
    defaults.put(
        StreamsConfig.REPARTITION_PURGE_INTERVAL_MS_CONFIG,
        Long.toString(Math.min(30_000, retention.cleaningPause().toMillis())));

    Properties properties = new Properties();
    properties.putAll(defaults);
    properties.putAll(settings.passedThrough());
    Object guarantee =
        properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    if (guarantee != null && !guarantee.equals(StreamsConfig.EXACTLY_ONCE_V2)) {
      throw new IllegalArgumentException(
          "processing.guarantee must be exactly_once_v2, or versions could repeat; remove it");
    }
    return properties;
  }
}
