package io.medley.server.metrics;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.config.MeterFilter;
import java.util.Set;

/** Chooses among Kafka's own metrics, of which there are hundreds for each partition. */
final class KafkaSeries {
  private static final Set<String> DETAILS = Set.of("task.id", "partition", "topic", "node.id");

  // The only figure of the cache that all stores share, which Kafka gives for each store.
  private static final String CACHE_USAGE = "kafka.stream.state.block.cache.usage";

  private KafkaSeries() {}

  /** Keeps the series of whole threads and clients. */
  static MeterFilter withoutDetails() {
    return MeterFilter.deny(KafkaSeries::isDetail);
  }

  private static boolean isDetail(Meter.Id meter) {
    return meter.getName().startsWith("kafka.")
        && !meter.getName().equals(CACHE_USAGE)
        && meter.getTags().stream().anyMatch(tag -> DETAILS.contains(tag.getKey()));
  }
}
