package io.medley.server.routes;

import io.medley.server.cluster.Cluster;
import io.medley.server.cluster.RecordProbe;
import io.medley.server.settings.Settings;
import io.medley.solvers.Internal;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** How far the service's instances have read, by their committed offsets. Any thread may ask. */
@Internal
public final class GroupOffsets implements AutoCloseable {
  private static final int CALL_TIMEOUT_MILLIS = 2_000;

  /** So long must the offsets have stood still before it is asked whether any record waits. */
  private static final long PROBE_AFTER_NANOS = 300_000_000;

  /**
   * Offsets that the group has not passed.
   *
   * @param lookedAt when it was first seen, or last probed
   * @param emptyTo up to this offset, it is known to hold no record
   */
  private record Gap(long from, long lookedAt, long emptyTo) {}

  private final Settings settings;
  private final String group;
  private @Nullable Admin admin;

  /** Its lock also guards the probe. */
  private final Map<TopicPartition, Gap> gaps = new HashMap<>();

  private @Nullable RecordProbe probe;

  /** Connects at the first question. */
  public GroupOffsets(Settings settings, String group) {
    this.settings = settings;
    this.group = group;
  }

  Map<TopicPartition, Long> committed() {
    return Cluster.committed(admin(), group);
  }

  boolean haveReached(Map<TopicPartition, Long> ends) {
    Map<TopicPartition, Long> committed = committed();
    return ends.entrySet().stream()
        .allMatch(
            end -> {
              long from = committed.getOrDefault(end.getKey(), 0L);
              return from >= end.getValue() || isEmpty(end.getKey(), from, end.getValue());
            });
  }

  /** The group never commits past the markers and aborted records at a quiet partition's end. */
  private boolean isEmpty(TopicPartition partition, long from, long end) {
    synchronized (gaps) {
      long now = System.nanoTime();
      Gap gap = gaps.get(partition);
      if (gap == null || gap.from() != from) {
        gap = new Gap(from, now, from);
      } else if (gap.emptyTo() < end && now - gap.lookedAt() > PROBE_AFTER_NANOS) {
        probe = probe == null ? new RecordProbe(settings) : probe;
        gap = new Gap(from, now, probe.hasRecord(partition, from, end) ? gap.emptyTo() : end);
      }
      gaps.put(partition, gap);
      return gap.emptyTo() >= end;
    }
  }

  /** Where partitions of internal topics end; their names lack the group's in front. */
  Map<TopicPartition, Long> endsOf(List<TopicPartition> internal) {
    return ends(
        internal.stream()
            .map(one -> new TopicPartition(group + "-" + one.topic(), one.partition()))
            .toList());
  }

  /** Where all partitions of these topics end. */
  Map<TopicPartition, Long> endsOfTopics(List<String> topics) {
    return ends(Cluster.partitions(admin(), topics));
  }

  private Map<TopicPartition, Long> ends(List<TopicPartition> partitions) {
    return Cluster.offsets(admin(), partitions, OffsetSpec.latest());
  }

  @Override
  public void close() {
    synchronized (this) {
      if (admin != null) {
        admin.close(Duration.ZERO);
      }
    }
    synchronized (gaps) {
      if (probe != null) {
        probe.close();
      }
    }
  }

  private synchronized Admin admin() {
    if (admin == null) {
      Map<String, Object> properties = settings.client("admin");
      properties.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, CALL_TIMEOUT_MILLIS);
      properties.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, CALL_TIMEOUT_MILLIS);
      admin = Admin.create(properties);
    }
    return admin;
  }
}
