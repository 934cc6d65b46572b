package io.medley.app.service;

import io.medley.schemas.Durations;
import io.medley.schemas.Topics;
import io.medley.server.cluster.Cluster;
import io.medley.server.cluster.TopicConfigs;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/** Finds out, at a start, whether Kafka removed input while no instance was reading it. */
final class MissedInput {
  private final Admin admin;
  private final Map<TopicPartition, Long> committed;

  private MissedInput(Admin admin, String group) {
    this.admin = admin;
    committed = Cluster.committed(admin, group);
  }

  /** By topic, what was or may have been missed, in words. */
  static Map<String, String> find(Admin admin, String group, Topics topics) {
    MissedInput check = new MissedInput(admin, group);
    Map<String, String> missed = new TreeMap<>();
    for (String topic : topics.inputs()) {
      (topics.logs().contains(topic) ? check.expiredRecords(topic) : check.droppedTombstones(topic))
          .ifPresent(what -> missed.put(topic, what));
    }
    return missed;
  }

  private Optional<String> expiredRecords(String topic) {
    long lost = unreadBefore(offsets(topic, OffsetSpec.earliest()));
    return Optional.of(
            "Kafka has deleted up to %s records of %s that Medley had not read; send those events and erasures again"
                .formatted(lost, topic))
        .filter(unused -> lost > 0);
  }

  private Optional<String> droppedTombstones(String topic) {
    Duration retention = TopicConfigs.tombstoneRetention(admin, topic).orElse(null);
    if (retention == null) {
      return Optional.empty();
    }
    long since = Math.max(0, System.currentTimeMillis() - retention.toMillis());
    Map<TopicPartition, Long> firstRecent = offsets(topic, OffsetSpec.forTimestamp(since));
    Map<TopicPartition, Long> oldUntil = offsets(topic, OffsetSpec.latest());
    firstRecent.values().removeIf(offset -> offset < 0);
    oldUntil.putAll(firstRecent);
    return Optional.of(
            "%s has unread records that are over %s old, so Kafka may have dropped deletions among them; send those again"
                .formatted(topic, Durations.format(retention)))
        .filter(unused -> unreadBefore(oldUntil) > 0);
  }

  /**
   * A first start has no offsets and misses nothing, since it holds nothing that could be stale.
   */
  private long unreadBefore(Map<TopicPartition, Long> limits) {
    return committed.isEmpty()
        ? 0
        : limits.entrySet().stream()
            .mapToLong(
                each -> Math.max(0, each.getValue() - committed.getOrDefault(each.getKey(), 0L)))
            .sum();
  }

  private Map<TopicPartition, Long> offsets(String topic, OffsetSpec which) {
    return Cluster.offsets(admin, Cluster.partitions(admin, List.of(topic)), which);
  }
}
