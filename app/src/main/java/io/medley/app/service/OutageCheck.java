package io.medley.app.service;

import io.medley.schemas.Durations;
import io.medley.server.cluster.TopicConfigs;
import io.medley.topology.store.Changelogs;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether an instance that was paused or cut off from Kafka may have missed deletions.
 * Its standby stores and its copy of the selections stay open meanwhile, so they are not checked as
 * they are at a start.
 */
final class OutageCheck {
  private final List<String> topics;
  private volatile @Nullable KafkaException failure;

  /** Watches the compacted topics of which this instance keeps a copy. */
  OutageCheck(List<String> topics) {
    this.topics = topics;
  }

  /** Call it when Kafka answers again. */
  void after(Admin admin, Duration outage) {
    whyTooLong(outage, topics, topic -> TopicConfigs.tombstoneRetention(admin, topic))
        .ifPresent(reason -> failure = new KafkaException(reason));
  }

  /** Why the outage was too long, if it was. Half of a retention is left as time to catch up. */
  static Optional<String> whyTooLong(
      Duration outage, List<String> topics, Function<String, Optional<Duration>> retentions) {
    for (String topic : topics) {
      Duration retention = retentions.apply(topic).orElse(Changelogs.KAFKAS_TOMBSTONE_RETENTION);
      if (outage.compareTo(retention.dividedBy(2)) > 0) {
        return Optional.of(
            "Kafka was out of reach for %s, and %s keeps deletions for only %s; start Medley again, and it rebuilds its state"
                .formatted(Durations.format(outage), topic, Durations.format(retention)));
      }
    }
    return Optional.empty();
  }

  /** Why the local state must be thrown away, or null. */
  @Nullable KafkaException failure() {
    return failure;
  }
}
