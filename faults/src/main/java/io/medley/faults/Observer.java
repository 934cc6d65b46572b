package io.medley.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Key;
import io.medley.schemas.RecordSerde;
import io.medley.schemas.Selection;
import io.medley.schemas.Topics;
import io.medley.topology.store.StoredItem;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/** Follows the topics as a {@code read_committed} consumer, and so sees them before compaction. */
final class Observer implements AutoCloseable {
  private static final String SELECTIONS = Topics.DEFAULT.selections();
  private static final String DEAD_LETTERS = Topics.DEFAULT.deadLetters();
  private static final String STORED_ITEMS = "medley-items-changelog";
  private static final String STORED_USERS = "medley-users-changelog";
  private static final String STORED_FEEDS = "medley-feeds-changelog";

  private final RecordSerde<Selection> selections;
  private final CommittedRecords committed = new CommittedRecords();
  private final Map<String, CompletableFuture<Boolean>> storedFeeds = new ConcurrentHashMap<>();
  private final Map<String, Long> clocks = new HashMap<>();
  private final CompletableFuture<Void> reading;
  private long longestStall;
  private volatile boolean closed;

  Observer(String kafka, String registryUrl) {
    // Sets come under the release's schema as well as today's.
    selections = RecordSerde.of(Selection.class, Map.of("schema.registry.url", registryUrl));
    reading = CompletableFuture.runAsync(() -> follow(kafka), task -> new Thread(task).start());
  }

  synchronized <T> T read(Function<CommittedRecords, T> reader) {
    throwIfFailed();
    return reader.apply(committed);
  }

  /** Completes when an instance has committed the feed to its store. */
  CompletableFuture<Boolean> stored(Object feed) {
    return storedFeeds.computeIfAbsent(feed.toString(), key -> new CompletableFuture<>());
  }

  /** Whether every catalogue has published an update that was sent after this time. */
  synchronized boolean hasCaughtUp(long time) {
    throwIfFailed();
    return Traffic.CATALOGS.stream().allMatch(catalog -> clocks.getOrDefault(catalog, 0L) > time);
  }

  /** The greatest age that a catalogue's published clock has reached since the last call. */
  synchronized Duration takeLongestStall() {
    Duration longest = Duration.ofMillis(longestStall);
    longestStall = 0;
    return longest;
  }

  @Override
  public void close() {
    closed = true;
    // A failure has been thrown to whoever read from this object.
    reading.exceptionally(reported -> null).join();
    selections.close();
  }

  private void throwIfFailed() {
    if (reading.isDone()) {
      reading.join();
    }
  }

  private void follow(String kafka) {
    Map<String, Object> config =
        Map.of(
            "bootstrap.servers", kafka,
            "isolation.level", "read_committed",
            "auto.offset.reset", "earliest");
    try (Consumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      List<TopicPartition> partitions =
          Stream.of(SELECTIONS, DEAD_LETTERS, STORED_ITEMS, STORED_FEEDS, STORED_USERS)
              .flatMap(topic -> consumer.partitionsFor(topic).stream())
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList();
      consumer.assign(partitions);
      while (!closed) {
        consumer.poll(Duration.ofMillis(200)).forEach(this::note);
      }
    }
  }

  private synchronized void note(ConsumerRecord<byte[], byte[]> record) {
    String key = new String(record.key(), UTF_8);
    byte[] value = record.value();
    if (record.topic().equals(DEAD_LETTERS)) {
      committed.deadLetters.add(key);
    } else if (record.topic().equals(STORED_FEEDS)) {
      stored(key).complete(true);
    } else if (record.topic().equals(STORED_ITEMS)) {
      noteItem(Key.parse(key), record.partition(), value);
    } else if (record.topic().equals(STORED_USERS)) {
      if (key.startsWith("history/")) {
        noteRating(key, value);
      }
    } else if (value != null) {
      Selection selection = selections.deserializer().deserialize(SELECTIONS, value);
      committed.publish(key, selection);
      if (selection.getFeed().equals(Traffic.CLOCK)) {
        selection.getItems().stream()
            .filter(item -> item.getId().equals(Traffic.CLOCK))
            .forEach(item -> noteClock(selection.getCatalog(), Traffic.sentAt(item.getTitle())));
      }
    }
  }

  private void noteRating(String key, byte @Nullable [] stored) {
    if (stored == null) {
      committed.heldRatings.remove(key);
    } else {
      // A plain reaction ends with its time.
      long time = ByteBuffer.wrap(stored).getLong(stored.length - Long.BYTES);
      committed.ratings.merge(time, 1, Integer::sum);
      committed.heldRatings.put(key, time);
    }
  }

  private void noteItem(Key key, int partition, byte @Nullable [] stored) {
    if (LargeCatalog.isBulkItem(key)) {
      committed.bulkWrites.add(Integer.parseInt(key.name()));
    } else {
      committed.store(
          key, partition, Ledger.titleOf(stored == null ? null : StoredItem.read(stored)));
    }
  }

  private void noteClock(String catalog, long sentAt) {
    Long before = clocks.put(catalog, sentAt);
    if (before != null) {
      longestStall = Math.max(longestStall, System.currentTimeMillis() - before);
    }
  }
}
