package io.medley.server.published;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.RecordSerde;
import io.medley.schemas.Selection;
import io.medley.schemas.Text;
import io.medley.schemas.Topics;
import io.medley.server.cluster.Cluster;
import io.medley.server.cluster.TopicConfigs;
import io.medley.server.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the committed selections and dead letters of all instances into a local copy, which serves
 * HTTP reads. The shards' own stores cannot serve those: they hold sets that may yet be rolled
 * back, and they close in a rebalance.
 */
public final class OutputFollower implements AutoCloseable {
  /** How many dead letters are remembered. */
  public static final int DEAD_LETTERS = 200;

  private static final Logger LOG = LoggerFactory.getLogger(OutputFollower.class);
  private static final Duration POLL = Duration.ofSeconds(1);
  private static final Duration ASK_FOR_ENDS = Duration.ofMinutes(1);

  /** Is told of each change as soon as HTTP reads show it. It must not block. */
  public interface Subscribers {
    /** A null set is a deletion. */
    void selection(SelectionKey key, @Nullable Published set);

    /** A record was refused. */
    void deadLetter(DeadLetter letter);
  }

  private final Topics topics;
  private final SelectionStore store;
  private final Subscribers audience;
  private final RecordSerde<Selection> serde;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final RecentLetters recent;
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread thread = new Thread(this::run, "medley-output");
  private final Object changing = new Object();
  private volatile boolean caughtUp;
  private volatile long lag;
  private volatile @Nullable Throwable failure;

  // The copy holds all that was published before this time. An empty poll does not show that,
  // since a broker that is out of reach gives one too.
  private long completeAt;

  private OutputFollower(Settings settings, SelectionStore store, Subscribers audience) {
    this.topics = settings.topics();
    this.store = store;
    this.audience = audience;
    recent = new RecentLetters(settings.topology().retention().deadline());
    serde = RecordSerde.of(Selection.class, settings.passedThrough());
    Map<String, Object> properties = settings.reader();
    properties.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 200);
    consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** Starts reading in the background, from where the copy in the folder left off. */
  public static OutputFollower start(
      Settings settings, Admin admin, Path folder, Subscribers audience) throws IOException {
    String topic = settings.topics().selections();
    String id = Cluster.describe(admin, topic).topicId().toString();
    SelectionStore store =
        SelectionStore.open(
            folder,
            settings.topology(),
            id,
            TopicConfigs.tombstoneRetention(admin, topic).orElse(Duration.ZERO).dividedBy(2),
            System.currentTimeMillis());
    try {
      OutputFollower mirror = new OutputFollower(settings, store, audience);
      mirror.thread.setDaemon(true);
      mirror.thread.start();
      return mirror;
    } catch (RuntimeException e) {
      store.close();
      throw e;
    }
  }

  /** The selections. */
  public SelectionStore store() {
    return store;
  }

  /** The latest dead letters by id, newest first. */
  public NavigableMap<String, DeadLetter> deadLetters() {
    return recent.letters;
  }

  /** Runs the action while no change is applied, so a new audience misses none and repeats none. */
  public void betweenChanges(Runnable action) {
    synchronized (changing) {
      action.run();
    }
  }

  /** Whether it holds all that had been published when it started. */
  public boolean isReady() {
    return caughtUp && failure == null;
  }

  /** How many offsets of the selections topic have not been read yet. */
  public long lag() {
    return lag;
  }

  /** The error that has stopped the reading for good, or null. */
  public @Nullable Throwable failure() {
    return failure;
  }

  @Override
  public void close() {
    closed.countDown();
    consumer.wakeup();
    try {
      thread.join(Duration.ofSeconds(5).toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    serde.close();
    store.close();
  }

  private void run() {
    try {
      do {
        try {
          follow();
        } catch (RetriableException e) {
          LOG.warn("HTTP reads may be out of date, because {}", e.getMessage());
        }
      } while (!closed.await(1, TimeUnit.SECONDS));
    } catch (WakeupException | InterruptException | InterruptedException e) {
      LOG.debug("Stopped", e);
    } catch (RuntimeException | Error e) {
      failure = e;
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  private void follow() {
    List<TopicPartition> selections = partitions(topics.selections());
    List<TopicPartition> all = new ArrayList<>(selections);
    all.addAll(partitions(topics.deadLetters()));
    consumer.assign(all);
    long askedAt = System.currentTimeMillis();
    Map<TopicPartition, Long> ends = consumer.endOffsets(all);
    // A transaction's commit marker has an offset too, so allow two offsets for each letter.
    ends.forEach(
        (partition, end) ->
            consumer.seek(
                partition,
                selections.contains(partition)
                    ? store.offset(partition.partition())
                    : Math.max(0, end - 2L * DEAD_LETTERS)));
    // Partitions that are added to the topic are picked up by starting over.
    while (partitions(topics.selections()).size() == selections.size()) {
      apply(consumer.poll(caughtUp ? POLL : Duration.ofMillis(50)));
      lag = selections.stream().mapToLong(each -> consumer.currentLag(each).orElse(0)).sum();
      if (ends.entrySet().stream()
          .allMatch(end -> consumer.position(end.getKey()) >= end.getValue())) {
        caughtUp = true;
        completeAt = askedAt;
        if (System.currentTimeMillis() - askedAt > ASK_FOR_ENDS.toMillis()) {
          askedAt = System.currentTimeMillis();
          ends = consumer.endOffsets(all);
        }
      }
    }
  }

  private void apply(ConsumerRecords<byte[], byte[]> records) {
    SelectionStore.PendingChanges batch = store.batch();
    List<Runnable> news = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : records.records(topics.selections())) {
      String text = record.key() == null ? "" : new String(record.key(), UTF_8);
      try {
        SelectionKey key = SelectionKey.parse(text);
        if (key == null) {
          throw new SerializationException("its key is not catalog/feed");
        }
        Selection selection =
            serde.deserializer().deserialize(record.topic(), record.headers(), record.value());
        Published set = batch.put(key, selection, record.timestamp());
        news.add(() -> audience.selection(key, set));
      } catch (SerializationException | IllegalArgumentException e) {
        String reason = Text.oneLine(String.valueOf(e.getMessage()), 300);
        LOG.warn("Passed over {} on {}: {}", Text.quoted(text), record.topic(), reason);
      }
      batch.advanceOffset(record.partition(), record.offset() + 1);
    }
    betweenChanges(
        () -> {
          batch.write(completeAt);
          news.forEach(Runnable::run);
          recent.take(records.records(topics.deadLetters()), audience::deadLetter);
        });
  }

  private List<TopicPartition> partitions(String topic) {
    return consumer.partitionsFor(topic).stream()
        .map(partition -> new TopicPartition(topic, partition.partition()))
        .toList();
  }
}
