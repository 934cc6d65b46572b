package io.medley.app.client;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * What each key's last record says. Producers with different partitioners spread a key over
 * partitions, and between those the timestamp decides.
 */
final class LatestByKey<V> {
  private record Last<V>(int partition, long timestamp, @Nullable V value) {}

  private final Map<String, Last<V>> byKey = new HashMap<>();

  /** Takes each partition's records in order; a null value deletes. */
  void offer(ConsumerRecord<byte[], ?> record, @Nullable V value) {
    byKey.merge(
        TopicReader.key(record),
        new Last<>(record.partition(), record.timestamp(), value),
        (old, next) ->
            old.partition() == next.partition() || old.timestamp() <= next.timestamp()
                ? next
                : old);
  }

  /** The keys that have a value, in order. */
  Map<String, V> values() {
    Map<String, V> values = new TreeMap<>();
    byKey.forEach((key, last) -> values.compute(key, (unused, none) -> last.value()));
    return values;
  }
}
