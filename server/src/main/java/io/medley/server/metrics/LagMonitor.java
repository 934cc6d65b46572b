package io.medley.server.metrics;

import io.medley.server.cluster.Cluster;
import io.medley.server.cluster.RecordProbe;
import io.medley.server.cluster.Repeating;
import io.medley.server.settings.Settings;
import io.medley.solvers.Internal;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/**
 * Measures what waits in this instance's partitions, by asking Kafka for the group's committed
 * offsets and the ends of the topics. It has its own thread and clients: a stream thread's own
 * figures stand still when that thread does.
 */
@Internal
public final class LagMonitor implements AutoCloseable {
  private static final Duration INTERVAL = Duration.ofSeconds(1);

  private final long stuckAfterMillis;
  private final String group;
  private final Supplier<Set<TopicPartition>> assigned;
  private final BiConsumer<Admin, Duration> afterOutage;
  private final Admin admin;
  private final RecordProbe probe;
  private final Map<TopicPartition, PartitionBacklog> backlogs = new ConcurrentHashMap<>();
  private final Repeating thread =
      new Repeating("medley-lag", "Lag cannot be measured", this::measure);
  private volatile long measuredAt = System.currentTimeMillis();

  /**
   * Measures nothing until it is started.
   *
   * @param longestStall how long a record may be next in line before the instance counts as stuck
   * @param assigned the partitions that this instance is to process now
   * @param afterOutage told how long Kafka gave no answer, if that was longer than a stall may be
   */
  public LagMonitor(
      Settings settings,
      String group,
      Duration longestStall,
      Supplier<Set<TopicPartition>> assigned,
      BiConsumer<Admin, Duration> afterOutage) {
    this.afterOutage = afterOutage;
    this.stuckAfterMillis = longestStall.toMillis();
    this.group = group;
    this.assigned = assigned;
    probe = new RecordProbe(settings);
    admin = Admin.create(settings.client("admin"));
  }

  /** Measures now, and then every second. */
  public void start() {
    thread.start(Duration.ZERO, INTERVAL);
  }

  /** Whether Kafka has not answered for too long. */
  public boolean isKafkaSilent() {
    return isSilentTooLong(System.currentTimeMillis());
  }

  /** Whether a record has been next in line, or Kafka has not answered, for too long. */
  public boolean isStuck() {
    long now = System.currentTimeMillis();
    return isSilentTooLong(now)
        || backlogs.values().stream()
            .anyMatch(backlog -> backlog.stalledMillis(now) > stuckAfterMillis);
  }

  /** By topic, the offsets that wait. */
  Map<String, Long> records() {
    return byTopic(PartitionBacklog::records, Long::sum);
  }

  /** By topic, how long the oldest waiting record has waited. */
  Map<String, Long> oldestMillis() {
    long now = System.currentTimeMillis();
    return byTopic(backlog -> backlog.oldestMillis(now), Math::max);
  }

  /** By topic, how long an open transaction has kept records from being read. */
  Map<String, Long> blockedMillis() {
    long now = System.currentTimeMillis();
    return byTopic(backlog -> backlog.blockedMillis(now), Math::max);
  }

  @Override
  public void close() {
    if (thread.stop()) {
      probe.close();
    }
    admin.close(Duration.ZERO);
  }

  private boolean isSilentTooLong(long now) {
    return now - measuredAt > INTERVAL.toMillis() + stuckAfterMillis;
  }

  private Map<String, Long> byTopic(
      ToLongFunction<PartitionBacklog> figure, BinaryOperator<Long> merge) {
    Map<String, Long> figures = new HashMap<>();
    // A partition that has just been assigned is listed before its first measurement.
    assigned.get().forEach(partition -> figures.put(partition.topic(), 0L));
    backlogs.forEach(
        (partition, backlog) ->
            figures.merge(partition.topic(), figure.applyAsLong(backlog), merge));
    return figures;
  }

  private void measure() {
    Set<TopicPartition> partitions = assigned.get();
    backlogs.keySet().retainAll(partitions);
    // The ends first: what is committed afterwards can then only make the lag smaller.
    Map<TopicPartition, Long> ends = Cluster.offsets(admin, partitions, OffsetSpec.latest());
    Map<TopicPartition, Long> readableEnds = probe.readableEnds(partitions);
    Map<TopicPartition, Long> committed = Cluster.committed(admin, group);
    long now = System.currentTimeMillis();
    if (isSilentTooLong(now)) {
      afterOutage.accept(admin, Duration.ofMillis(now - measuredAt));
    }
    measuredAt = now;
    for (TopicPartition partition : partitions) {
      long end = Objects.requireNonNull(ends.get(partition));
      long readableEnd = Math.min(end, Objects.requireNonNull(readableEnds.get(partition)));
      measure(partition, committed.getOrDefault(partition, 0L), readableEnd, end, now);
    }
  }

  private void measure(
      TopicPartition partition, long committed, long readableEnd, long end, long now) {
    PartitionBacklog backlog = backlogs.computeIfAbsent(partition, p -> new PartitionBacklog());
    long next = Math.max(committed, Math.min(backlog.next(), readableEnd));
    boolean moving = backlog.next() >= 0 && next > backlog.next();
    if (next >= readableEnd || moving) {
      backlog.measured(next, readableEnd, end, -1, now);
      return;
    }
    probe
        .first(partition, next, readableEnd)
        .ifPresentOrElse(
            record -> backlog.measured(record.offset(), readableEnd, end, record.timestamp(), now),
            () -> backlog.measured(readableEnd, readableEnd, end, -1, now));
  }
}
