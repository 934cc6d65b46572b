package io.medley.topology.sources;

import io.medley.topology.store.PrefixedStore;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * How far one source has read its topic. All sources of a topic share the group's offsets, so those
 * do not show what one of them missed while it was not in the settings.
 */
final class SourceOffsets {
  private static final String KEY = "offsets";

  /** By partition, the offset after the last record. */
  private record Stored(String topic, Map<Integer, Long> next) {}

  private final String topic;
  private final PrefixedStore store;
  private final Map<Integer, Long> readByGroup = new HashMap<>();
  private final Map<Integer, Long> next = new TreeMap<>();

  /** Takes the group's offsets when this instance started. */
  SourceOffsets(String topic, PrefixedStore store, Map<TopicPartition, Long> readAtStart) {
    this.topic = topic;
    this.store = store;
    readAtStart.forEach(
        (partition, offset) -> {
          if (partition.topic().equals(topic)) {
            readByGroup.put(partition.partition(), offset);
          }
        });
    Stored stored = StoredJson.readIfAny(store.get(KEY), Stored.class);
    if (stored == null && store.keyFrom("") != null) {
      // Earlier releases stored the rows, but no offsets.
      next.putAll(readByGroup);
    } else if (stored != null && stored.topic().equals(topic)) {
      next.putAll(stored.next());
    }
  }

  /** Where the source stopped, if the group has read on since; otherwise null. */
  @Nullable Map<Integer, Long> startOfGap() {
    boolean behind =
        readByGroup.entrySet().stream()
            .anyMatch(read -> read.getValue() > next.getOrDefault(read.getKey(), 0L));
    return behind ? Map.copyOf(next) : null;
  }

  /** Takes, by partition, the offsets after records that the source has been given. */
  void advanceTo(Map<Integer, Long> offsets) {
    next.putAll(offsets);
    store.put(KEY, StoredJson.write(new Stored(topic, next)));
  }
}
