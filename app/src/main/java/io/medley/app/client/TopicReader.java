package io.medley.app.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.app.files.Printable;
import io.medley.app.settings.Settings;
import io.medley.schemas.RecordSerde;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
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

  private final RecordSerde<T> serde;
  private final Tail tail;

  TopicReader(Settings settings, String topic, Class<T> type) {
    serde = RecordSerde.of(type, settings.passedThrough());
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

  /** Whether the key has a value, readable or not. Call it in place of {@link #current}. */
  boolean holds(String key) {
    return !latest(key::equals).isEmpty();
  }

  /**
   * Whether a wanted key has a value that passes the test. Call it in place of {@link #current}.
   */
  boolean holdsAny(Predicate<String> wanted, Predicate<T> test) {
    Set<String> passing = new HashSet<>();
    tail.readToEnd(
        record -> {
          for (Entry<T> entry : decode(List.of(record), wanted)) {
            passing.remove(entry.key());
            if (entry.value() != null && test.test(entry.value())) {
              passing.add(entry.key());
            }
          }
        });
    return !passing.isEmpty();
  }

  private Map<String, ConsumerRecord<byte[], byte[]>> latest(Predicate<String> wanted) {
    Map<String, ConsumerRecord<byte[], byte[]>> latest = new TreeMap<>();
    tail.readToEnd(
        record -> {
          if (wanted.test(key(record))) {
            latest.compute(key(record), (key, old) -> record.value() == null ? null : record);
          }
        });
    return latest;
  }

  private List<Entry<T>> decode(
      Iterable<ConsumerRecord<byte[], byte[]>> records, Predicate<String> wanted) {
    List<Entry<T>> entries = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : records) {
      String key = key(record);
      try {
        if (wanted.test(key)) {
          T value =
              serde.deserializer().deserialize(record.topic(), record.headers(), record.value());
          entries.add(new Entry<>(key, value));
        }
      } catch (SerializationException e) {
        String reason = Printable.of(String.valueOf(e.getMessage()));
        LOG.warn("Passed over {} on {}: {}", Printable.quoted(key), record.topic(), reason);
      }
    }
    return entries;
  }
}
