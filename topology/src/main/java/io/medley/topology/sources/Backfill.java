package io.medley.topology.sources;

import io.medley.topology.intake.InputRecord;
import io.medley.topology.store.PrefixedStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the part of a topic that a source has missed, because it is new or was left out while
 * others read on. How far it has come is stored in the transactions of what it has read.
 */
final class Backfill implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Backfill.class);
  private static final String KEY = "backfill";
  private static final Duration POLL = Duration.ofMillis(20);
  private static final Duration REQUEST = Duration.ofSeconds(2);

  /**
   * How far the topic has been read.
   *
   * @param next by partition, the offset after the last record
   * @param latestTime the latest timestamp among the records
   */
  private record Progress(boolean done, Map<Integer, Long> next, long latestTime) {}

  private final Source source;
  private final PrefixedStore store;
  private final Supplier<Consumer<byte[], byte[]>> consumers;
  private Progress progress;
  private @Nullable Consumer<byte[], byte[]> consumer;

  private Backfill(
      Source source,
      PrefixedStore store,
      Supplier<Consumer<byte[], byte[]>> consumers,
      Progress progress) {
    this.source = source;
    this.store = store;
    this.consumers = consumers;
    this.progress = progress;
  }

  /**
   * The backfill that the source has under way; else a new one for its gap; else its last, if any.
   *
   * @param gap by partition, the first offset that it has missed; null if it has missed nothing
   */
  static @Nullable Backfill of(
      Source source,
      PrefixedStore store,
      @Nullable Map<Integer, Long> gap,
      Supplier<Consumer<byte[], byte[]>> consumers) {
    Progress progress = StoredJson.readIfAny(store.get(KEY), Progress.class);
    if (gap != null && (progress == null || progress.done())) {
      LOG.info("{} reads any part of {} that it has missed", source.title(), source.topic());
      progress = new Progress(false, gap, progress == null ? 0 : progress.latestTime());
    }
    return progress == null ? null : new Backfill(source, store, consumers, progress);
  }

  /** By partition, the offset after the last record that it has read. */
  Map<Integer, Long> next() {
    return progress.next();
  }

  boolean isDone() {
    return progress.done();
  }

  /**
   * Whether a record that comes the usual way is read here as well. Its time tells it from one at
   * the same offset of a topic that has been made anew.
   */
  boolean covers(SourceRecord record) {
    long next = progress.next().getOrDefault(record.origin().partition(), 0L);
    return !isDone()
        || (record.origin().offset() < next && record.sentAt() <= progress.latestTime());
  }

  /** The next records, which the caller must apply in this transaction. */
  List<SourceRecord> poll(long now) {
    Consumer<byte[], byte[]> reader = consumer == null ? consumers.get() : consumer;
    consumer = reader;
    try {
      // Whatever has been passed over as covered lies before these ends.
      Map<TopicPartition, Long> ends = reader.endOffsets(assign(reader), REQUEST);
      boolean done =
          ends.entrySet().stream()
              .allMatch(end -> reader.position(end.getKey(), REQUEST) >= end.getValue());
      return save(done ? List.of() : reader.poll(POLL), done, now);
    } catch (TimeoutException e) {
      LOG.debug("Kafka is slow to answer for {}", source.title(), e);
      return List.of();
    }
  }

  @Override
  public void close() {
    if (consumer != null) {
      consumer.close();
    }
    consumer = null;
  }

  private List<TopicPartition> assign(Consumer<byte[], byte[]> reader) {
    List<TopicPartition> all =
        reader.partitionsFor(source.topic(), REQUEST).stream()
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .toList();
    if (!reader.assignment().containsAll(all)) {
      reader.assign(all);
      all.forEach(part -> reader.seek(part, progress.next().getOrDefault(part.partition(), 0L)));
    }
    return all;
  }

  private List<SourceRecord> save(
      Iterable<ConsumerRecord<byte[], byte[]>> polled, boolean done, long now) {
    List<SourceRecord> records = new ArrayList<>();
    Map<Integer, Long> next = new TreeMap<>(progress.next());
    long latest = progress.latestTime();
    for (ConsumerRecord<byte[], byte[]> one : polled) {
      InputRecord origin =
          new InputRecord(
              one.topic(),
              one.partition(),
              one.offset(),
              one.key(),
              one.value(),
              List.of(one.headers().toArray()));
      records.add(SourceRecord.of(origin, one.timestamp(), now));
      next.put(one.partition(), one.offset() + 1);
      // A record without a timestamp is given one each time that it is read.
      latest = Math.max(latest, one.timestamp() > 0 ? one.timestamp() : Long.MAX_VALUE);
    }
    progress = new Progress(done, next, latest);
    store.put(KEY, StoredJson.write(progress));
    if (done) {
      LOG.info("{} has caught up", source.title());
      close();
    }
    return records;
  }
}
