package io.medley.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.Impression;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import io.medley.schemas.Topics;
import io.medley.schemas.codec.AvroBinary;
import io.medley.schemas.registry.RegistryClient;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.apache.avro.Schema;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Sends records, and enters each in the ledger. One that Kafka does not take fails the run. */
final class Sender implements AutoCloseable {
  private static final Topics TOPICS = Topics.DEFAULT;

  private final Ledger ledger;
  private final RegistryClient registry;
  private final Producer<byte[], byte[]> producer;
  private final byte[] feedMark;
  private final byte[] feedbackMark;
  private final byte[] impressionMark;
  private volatile byte[] itemMark;
  private volatile @Nullable Exception failure;
  private int variants;

  Sender(Stack stack, Ledger ledger) {
    this.ledger = ledger;
    registry = new RegistryClient(Map.of("schema.registry.url", stack.registryUrl()));
    itemMark = mark(TOPICS.items(), Item.getClassSchema());
    feedMark = mark(TOPICS.feeds(), Feed.getClassSchema());
    feedbackMark = mark(TOPICS.feedback(), Feedback.getClassSchema());
    impressionMark = mark(TOPICS.impressions(), Impression.getClassSchema());
    int patience = (int) Stack.LONGEST_WAIT.toMillis();
    Map<String, Object> config =
        Map.of(
            "bootstrap.servers",
            stack.kafka(),
            "delivery.timeout.ms",
            patience,
            "max.block.ms",
            patience,
            "batch.size",
            131_072);
    producer = new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
  }

  void item(Key key, @Nullable Item item) {
    byte[] value = item == null ? null : AvroBinary.write(itemMark, item);
    send(TOPICS.items(), key.toBytes(), value, () -> ledger.item(key, item));
  }

  /** Sends an item of the {@link LargeCatalog}, whose id is a number. */
  void bulkItem(Key key, Item item) {
    byte[] value = AvroBinary.write(itemMark, item);
    send(TOPICS.items(), key.toBytes(), value, () -> ledger.bulkItem(key, item));
  }

  /** Publishes a set as if Medley had. */
  void selection(Key key, Selection set) {
    byte[] value = AvroBinary.write(mark(TOPICS.selections(), Selection.getClassSchema()), set);
    send(TOPICS.selections(), key.toBytes(), value, () -> {});
  }

  void feed(Key key, Feed feed) {
    byte[] value = AvroBinary.write(feedMark, feed);
    send(TOPICS.feeds(), key.toBytes(), value, () -> ledger.feed(key, feed));
  }

  void shards(String catalog, int shards) {
    byte[] settings = ("{\"shards\": " + shards + "}").getBytes(UTF_8);
    send(TOPICS.catalogs(), catalog.getBytes(UTF_8), settings, () -> {});
  }

  void feedback(Key user, Feedback feedback) {
    byte[] value = AvroBinary.write(feedbackMark, feedback);
    send(TOPICS.feedback(), user.toBytes(), value, () -> ledger.feedback(user, feedback));
  }

  /** The {@link Experiment} keeps the ledger of these. */
  void impression(Key user, Impression shown) {

    send(TOPICS.impressions(), user.toBytes(), AvroBinary.write(impressionMark, shown), () -> {});
  }

  /** Erases the user as of this time, and returns the ratings that they had. */
  List<Feedback> erase(Key user, long time) {
    List<Feedback> history = ledger.historyOf(user);
    ledger.erase(user);
    send(new ProducerRecord<byte[], byte[]>(TOPICS.feedback(), null, time, user.toBytes(), null));
    return history;
  }

  /** Sends feedback that the ledger is not to hold: a visitor's, or an erased rating again. */
  void unrecorded(Key user, Feedback rating) {
    send(TOPICS.feedback(), user.toBytes(), AvroBinary.write(feedbackMark, rating), () -> {});
  }

  /** Sends a rating that an erasure covers to the partition that librdkafka's default chooses. */
  void late(Key user, Feedback rating) {
    CRC32 hash = new CRC32();
    hash.update(user.toBytes());
    int partition = (int) (hash.getValue() % producer.partitionsFor(TOPICS.feedback()).size());
    ledger.outdate(rating);
    byte[] value = AvroBinary.write(feedbackMark, rating);
    send(new ProducerRecord<>(TOPICS.feedback(), partition, user.toBytes(), value));
  }

  /** Sends an item under a schema id that the registry does not know. */
  void spoiledItem(Key key, Item item) {
    byte[] value = AvroBinary.write(mark(Integer.MAX_VALUE), item);
    send(TOPICS.items(), key.toBytes(), value, () -> ledger.spoil(key));
  }

  /** Registers a schema of items that no instance has seen; the result starts to write under it. */
  Runnable prepareNewSchema() {
    Schema variant = new Schema.Parser().parse(Item.getClassSchema().toString());
    variant.addProp("variant", ++variants);
    byte[] mark = mark(TOPICS.items(), variant);
    return () -> itemMark = mark;
  }

  void send(String topic, byte[] key, byte @Nullable [] value, Runnable enter) {
    // Not in the callback: after a retry, a later batch can be acknowledged first.
    enter.run();
    send(new ProducerRecord<>(topic, key, value));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the failure.
  private void send(ProducerRecord<byte[], byte[]> record) {
    producer.send(
        record,
        (sent, fault) -> {
          if (fault != null) {
            failure = fault;
          }
        });
  }

  /** Returns when Kafka has acknowledged all that was sent. */
  void flush() {
    producer.flush();
    if (failure != null) {
      throw new IllegalStateException("Kafka did not take a record", failure);
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }

  private byte[] mark(String topic, Schema schema) {
    return mark(registry.register(topic + "-value", schema));
  }

  private static byte[] mark(int id) {
    return ByteBuffer.allocate(1 + Integer.BYTES).put((byte) 0).putInt(id).array();
  }
}
