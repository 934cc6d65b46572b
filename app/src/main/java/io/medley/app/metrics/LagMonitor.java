package io.medley.app.metrics;

import io.medley.app.cluster.Cluster;
import io.medley.app.settings.Settings;
import io.medley.solvers.Internal;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Measures what waits in this instance's partitions, by asking Kafka for the group's committed
 * offsets and the ends of the topics. It has its own thread and clients: a stream thread's own
 * figures stand still when that thread does.
 */
@Internal
public final class LagMonitor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LagMonitor.class);
  private static final Duration INTERVAL = Duration.ofSeconds(1);
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final Duration POLL = Duration.ofMillis(50);

  private final long stuckAfterMillis;
  private final String group;
  private final Supplier<Set<TopicPartition>> assigned;
  private final BiConsumer<Admin, Duration> afterOutage;
  private final Admin admin;
  private final Consumer<byte[], byte[]> consumer;
  private final Map<TopicPartition, PartitionBacklog> backlogs = new ConcurrentHashMap<>();
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread daemon = new Thread(task, "medley-lag");
            daemon.setDaemon(true);
            return daemon;
          });
  private volatile long measuredAt = System.currentTimeMillis();
  private boolean failing;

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
    Map<String, Object> properties = settings.client("consumer");
    properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    properties.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    properties.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    properties.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1);
    properties.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 65_536);
    properties.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 0);
    consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    admin = Admin.create(settings.client("admin"));
  }

  /** Measures now, and then every second. */
  @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failures.
  public void start() {
    thread.scheduleWithFixedDelay(
        this::tryToMeasure, 0, INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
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

  @Override
  public void close() {
    thread.shutdownNow();
    admin.close(Duration.ZERO);
    try {
      if (thread.awaitTermination(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)) {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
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

  private void tryToMeasure() {
    try {
      measure();
      failing = false;
    } catch (InterruptException closing) {
      LOG.debug("Stopped", closing);
    } catch (RuntimeException e) {
      if (!failing && !thread.isShutdown()) {
        LOG.warn("Lag cannot be measured: {}", e.getMessage());
      }
      failing = true;
    }
  }

  private void measure() {
    Set<TopicPartition> partitions = assigned.get();
    backlogs.keySet().retainAll(partitions);
    // The ends first: what is committed afterwards can then only make the lag smaller.
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, TIMEOUT);
    Map<TopicPartition, OffsetAndMetadata> committed =
        Cluster.await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
    long now = System.currentTimeMillis();
    if (isSilentTooLong(now)) {
      afterOutage.accept(admin, Duration.ofMillis(now - measuredAt));
    }
    measuredAt = now;
    for (TopicPartition partition : partitions) {
      OffsetAndMetadata done = committed.get(partition);
      long end = Objects.requireNonNull(ends.get(partition));
      measure(partition, done == null ? 0 : done.offset(), end, now);
    }
  }

  private void measure(TopicPartition partition, long committed, long end, long now) {
    PartitionBacklog backlog = backlogs.computeIfAbsent(partition, p -> new PartitionBacklog());
    long next = Math.max(committed, Math.min(backlog.next(), end));
    boolean moving = backlog.next() >= 0 && next > backlog.next();
    if (next >= end || moving) {
      backlog.measured(next, end, -1, now);
      return;
    }
    // Commit markers, aborted records and deleted segments take offsets, but are not waiting
    // records.
    consumer.assign(List.of(partition));
    consumer.seek(partition, next);
    while (consumer.position(partition, TIMEOUT) < end) {
      List<ConsumerRecord<byte[], byte[]>> read = consumer.poll(POLL).records(partition);
      if (!read.isEmpty()) {
        backlog.measured(read.get(0).offset(), end, read.get(0).timestamp(), now);
        return;
      }
      if (System.currentTimeMillis() - now > TIMEOUT.toMillis()) {
        throw new TimeoutException("no record came from " + partition);
      }
    }
    backlog.measured(end, end, -1, now);
  }
}
