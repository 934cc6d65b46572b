package io.medley.server.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.Impression;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.RecordSerde;
import io.medley.schemas.Topics;
import io.medley.server.settings.Settings;
import io.medley.server.transport.ConcurrencyLimit;
import io.medley.server.transport.Refusal;
import io.medley.solvers.Internal;
import io.medley.topology.intake.ItemPatch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** Puts what clients write on the input topics. It is safe on any thread. */
@Internal
public final class InputTopicWriter implements AutoCloseable {
  static final Duration WRITE_TIMEOUT = Duration.ofSeconds(10);
  private static final int HEADER_OVERHEAD = 10;

  /** Kafka has not said that it has the records, but some or all may yet arrive. */
  static final class Unconfirmed extends Exception {
    private Unconfirmed(String why) {
      super(why);
    }
  }

  private final Settings service;
  private final Topics topics;
  private final int maxRecordBytes;
  private final RecordSerde<Item> items;
  private final RecordSerde<Feed> feeds;
  private final RecordSerde<Feedback> feedback;
  private final RecordSerde<Impression> impressions;
  private final RecordSerde<CatalogSettings> catalogs;
  private final Producer<byte[], byte[]> producer;
  private final ConcurrencyLimit concurrency =
      new ConcurrencyLimit(64, "too many writes are waiting for Kafka");

  /** Opens a producer, which {@link #close} closes. */
  public InputTopicWriter(Settings settings) {
    service = settings;
    topics = settings.topics();
    maxRecordBytes = settings.topology().maxRecordBytes();
    items = RecordSerde.orJson(Item.class, settings.passedThrough());
    feeds = RecordSerde.orJson(Feed.class, settings.passedThrough());
    feedback = RecordSerde.orJson(Feedback.class, settings.passedThrough());
    impressions = RecordSerde.orJson(Impression.class, settings.passedThrough());
    catalogs = RecordSerde.orJson(CatalogSettings.class, settings.passedThrough());
    Map<String, Object> properties = settings.client("producer");
    properties.put(ProducerConfig.ACKS_CONFIG, "all");
    properties.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, WRITE_TIMEOUT.toMillis() / 2);
    properties.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, 1);
    properties.putIfAbsent(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, maxRecordBytes + 48_000);
    properties.putIfAbsent(
        ProducerConfig.BUFFER_MEMORY_CONFIG, Math.max(16L << 20, 2L * maxRecordBytes));
    producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** The settings that it was opened with. */
  Settings service() {
    return service;
  }

  Topics topics() {
    return topics;
  }

  /** A null item deletes. The path says where in the request body the item is, for an error. */
  ProducerRecord<byte[], byte[]> item(String path, Key key, @Nullable Item item) {
    return record(path, topics.items(), items, key.toBytes(), item);
  }

  /** All patches of an item go to one partition, whatever their keys, to keep their order. */
  ProducerRecord<byte[], byte[]> patch(String path, Key item, ItemPatch patch) {
    int partitions;
    try {
      partitions = producer.partitionsFor(topics.patches()).size();
    } catch (KafkaException e) {
      throw Refusal.unavailable("nothing was written, because " + e.getMessage());
    }
    int partition = Utils.toPositive(Utils.murmur2(item.toBytes())) % partitions;
    return withinLimit(
        path, new ProducerRecord<>(topics.patches(), partition, patch.key(item), patch.toBytes()));
  }

  ProducerRecord<byte[], byte[]> feed(String path, Key key, @Nullable Feed feed) {
    return record(path, topics.feeds(), feeds, key.toBytes(), feed);
  }

  ProducerRecord<byte[], byte[]> feedback(String path, Key user, @Nullable Feedback event) {
    return record(path, topics.feedback(), feedback, user.toBytes(), event);
  }

  ProducerRecord<byte[], byte[]> impression(String path, Key user, Impression shown, long sentAt) {
    ProducerRecord<byte[], byte[]> made =
        record(path, topics.impressions(), impressions, user.toBytes(), shown);
    return new ProducerRecord<>(
        made.topic(), null, sentAt, made.key(), made.value(), made.headers());
  }

  ProducerRecord<byte[], byte[]> settings(String catalog, @Nullable CatalogSettings settings) {
    return record("", topics.catalogs(), catalogs, catalog.getBytes(UTF_8), settings);
  }

  /** Returns when Kafka has every record, with the offset after the last in each partition. */
  Map<TopicPartition, Long> send(List<ProducerRecord<byte[], byte[]>> records) throws Unconfirmed {
    long deadline = System.nanoTime() + WRITE_TIMEOUT.toNanos();
    try (ConcurrencyLimit.Permit permit = concurrency.acquire()) {
      List<Future<RecordMetadata>> sent = new ArrayList<>();
      for (ProducerRecord<byte[], byte[]> record : records) {
        Future<RecordMetadata> receipt = producer.send(record);
        // Stop at the first failure: each further send would block for max.block.ms as well.
        if (receipt.isDone()) {
          receipt.get();
        }
        sent.add(receipt);
      }
      Map<TopicPartition, Long> ends = new HashMap<>();
      for (Future<RecordMetadata> receipt : sent) {
        RecordMetadata place = receipt.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
        ends.merge(
            new TopicPartition(place.topic(), place.partition()), place.offset() + 1, Math::max);
      }
      return ends;
    } catch (ExecutionException e) {
      throw new Unconfirmed(String.valueOf(e.getCause()));
    } catch (KafkaException | IllegalStateException e) {
      throw new Unconfirmed(e.toString());
    } catch (TimeoutException e) {
      throw new Unconfirmed("no answer in " + WRITE_TIMEOUT.toSeconds() + " s");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Unconfirmed("the service is stopping");
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(2));
    items.close();
    feeds.close();
    feedback.close();
    impressions.close();
    catalogs.close();
  }

  private <T extends SpecificRecord> ProducerRecord<byte[], byte[]> record(
      String path, String topic, RecordSerde<T> serde, byte[] key, @Nullable T value) {
    Headers headers = new RecordHeaders();
    byte[] framed;
    try {
      framed = serde.serializer().serialize(topic, headers, value);
    } catch (KafkaException e) {
      throw Refusal.unavailable("nothing was written, because " + e.getMessage());
    }
    return withinLimit(path, new ProducerRecord<>(topic, null, key, framed, headers));
  }

  private ProducerRecord<byte[], byte[]> withinLimit(
      String path, ProducerRecord<byte[], byte[]> record) {
    long size = record.key().length + (record.value() == null ? 0L : record.value().length);
    for (Header header : record.headers()) {
      size += HEADER_OVERHEAD + header.key().length() + header.value().length;
    }
    if (size > maxRecordBytes) {
      throw Refusal.tooLarge(
          Refusal.within(path, null),
          "the record has %s bytes; the most is %s (max.record.bytes)"
              .formatted(size, maxRecordBytes));
    }
    return record;
  }
}
