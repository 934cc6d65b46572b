package io.medley.app.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Key;
import io.medley.schemas.RecordSerde;
import io.medley.server.cluster.InputKeys;
import io.medley.server.cluster.Tail;
import io.medley.server.settings.Settings;
import io.medley.tables.Printable;
import io.medley.tables.Progress;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads a compacted topic as a table: first what it holds, then its changes. Only committed records
 * are seen, and an unreadable one is passed over with a warning.
 *
 * @param <T> the record
 */
public final class TopicReader<T extends SpecificRecord> implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicReader.class);

  /**
   * A key and what it holds.
   *
   * @param value null when the key was deleted
   */
  public record Entry<T>(String key, @Nullable T value) {}

  /**
   * The values in force, and the reason for each key whose last record was refused.
   *
   * @param complete false if the reading was stopped before the topic's end
   */
  record Accepted<V>(Map<String, V> values, Map<String, String> refusals, boolean complete) {
    void reportRefusals(String recordName, PrintWriter err) {
      refusals.forEach(
          (key, why) ->
              err.println(
                  Printable.of(
                      "the last %s of %s was refused, so any earlier one stands: %s"
                          .formatted(recordName, key, why))));
    }
  }

  private final RecordSerde<T> serde;
  private final InputKeys keys;
  private final Tail tail;

  TopicReader(Settings settings, String topic, Class<T> type) {
    serde = RecordSerde.of(type, settings.passedThrough());
    keys = new InputKeys(settings);
    tail = new Tail(settings, topic, IsolationLevel.READ_COMMITTED);
  }

  /** The latest value of each wanted key, in key order. Call it once, before {@link #changes}. */
  public Map<String, T> current(Predicate<String> wanted) {
    Map<String, T> values = new TreeMap<>();
    for (Entry<T> entry : decode(latest(wanted).values(), wanted)) {
      if (entry.value() != null) {
        values.put(entry.key(), entry.value());
      }
    }
    return values;
  }

  /** The next changes to wanted keys; empty if none comes in time. */
  public List<Entry<T>> changes(Predicate<String> wanted, Duration longest) {
    return decode(tail.poll(longest), wanted);
  }

  @Override
  public void close() {
    tail.close();
    serde.close();
  }

  static String key(ConsumerRecord<byte[], ?> record) {
    return record.key() == null ? "" : new String(record.key(), UTF_8);
  }

  /**
   * Hands over every record of the wanted keys, and keeps none. Call it in place of {@link
   * #current}.
   */
  void forEach(Predicate<String> wanted, Progress progress, Consumer<Entry<T>> reader) {
    tail.readToEnd(
        record -> decode(List.of(record), wanted).forEach(reader), () -> false, progress);
  }

  /** Whether the key has a value, readable or not. Call it in place of {@link #current}. */
  boolean holds(String key) {
    return !latest(key::equals).isEmpty();
  }

  /**
   * Reads an input topic as the service does, where a refused record changes nothing. Call it in
   * place of {@link #current}.
   *
   * @param judge gives what to keep of a value, or throws an {@link IllegalArgumentException}
   */
  <V> Accepted<V> accepted(Predicate<String> wanted, BiFunction<Key, T, V> judge) {
    return accepted(wanted, Key::fromBytes, judge, () -> false);
  }

  /** As {@link #accepted(Predicate, BiFunction)}, for any kind of key, until it is stopped. */
  <K, V> Accepted<V> accepted(
      Predicate<String> wanted,
      Function<byte[], K> readKey,
      BiFunction<K, T, V> judge,
      BooleanSupplier stopped) {
    LatestByKey<V> values = new LatestByKey<>();
    LatestByKey<String> refusals = new LatestByKey<>();
    boolean complete =
        tail.readToEnd(
            sent -> {
              ConsumerRecord<byte[], byte[]> record = withPlainKey(sent);
              if (wanted.test(key(record))) {
                try {
                  T value = read(record);
                  values.offer(
                      record,
                      value == null ? null : judge.apply(readKey.apply(record.key()), value));
                  refusals.offer(record, null);
                } catch (SerializationException | IllegalArgumentException e) {
                  refusals.offer(record, String.valueOf(e.getMessage()));
                }
              }
            },
            stopped);
    return new Accepted<>(values.values(), refusals.values(), complete);
  }

  private Map<String, ConsumerRecord<byte[], byte[]>> latest(Predicate<String> wanted) {
    LatestByKey<ConsumerRecord<byte[], byte[]>> latest = new LatestByKey<>();
    tail.readToEnd(
        sent -> {
          ConsumerRecord<byte[], byte[]> record = withPlainKey(sent);
          if (wanted.test(key(record))) {
            latest.offer(record, record.value() == null ? null : record);
          }
        });
    return latest.values();
  }

  /** With the key that the service reads, however the producer wrote it. */
  private ConsumerRecord<byte[], byte[]> withPlainKey(ConsumerRecord<byte[], byte[]> sent) {

    return new ConsumerRecord<>(
        sent.topic(),
        sent.partition(),
        sent.offset(),
        sent.timestamp(),
        sent.timestampType(),
        sent.serializedKeySize(),
        sent.serializedValueSize(),
        keys.plain(sent),
        sent.value(),
        sent.headers(),
        sent.leaderEpoch());
  }

  private @Nullable T read(ConsumerRecord<byte[], byte[]> record) {
    return serde.deserializer().deserialize(record.topic(), record.headers(), record.value());
  }

  private List<Entry<T>> decode(
      Iterable<ConsumerRecord<byte[], byte[]>> records, Predicate<String> wanted) {
    List<Entry<T>> entries = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : records) {
      String key = key(record);
      try {
        if (wanted.test(key)) {
          entries.add(new Entry<>(key, read(record)));
        }
      } catch (SerializationException e) {
        String reason = Printable.of(String.valueOf(e.getMessage()));
        LOG.warn("Passed over {} on {}: {}", Printable.quoted(key), record.topic(), reason);
      }
    }
    return entries;
  }
}
