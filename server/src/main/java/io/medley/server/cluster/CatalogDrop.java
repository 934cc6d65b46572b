package io.medley.server.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Topics;
import io.medley.server.settings.Settings;
import io.medley.solvers.Internal;
import io.medley.tables.Progress;
import io.medley.topology.intake.JobRecords;
import io.medley.topology.plan.MessageFormat;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.ScratchStore;
import io.medley.topology.store.StoreWalk;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * Drops a catalogue, for the command and the route alike. It writes a null for each of its keys in
 * the compacted input topics, so those forget it too, and then has the service drop all else. Each
 * step can be repeated, so a drop that was cut short is finished by another.
 */
@Internal
public final class CatalogDrop implements AutoCloseable {
  /** No more than these ever wait ahead of other catalogues' input. */
  private static final int NULLS_AT_ONCE = 20_000;

  /** The running service. */
  public interface Service {
    /** Returns when it has stored all input so far. */
    void awaitAllInput() throws IOException;
  }

  /** A key as its producer wrote it, with its schema's id if a header held that, and where. */
  record Place(int partition, byte[] key, byte @Nullable [] schemaId) {}

  private static final String KEY_SCHEMA = "__key_schema_id";

  private final Settings settings;
  private final Topics topics;
  private final String catalog;
  private final Service service;
  private final ScratchStore scratch;

  /** Reads and writes nothing yet. */
  public CatalogDrop(Settings settings, String catalog, Service service) throws IOException {
    this.settings = settings;
    this.catalog = catalog;
    this.service = service;
    topics = settings.topics();
    scratch = ScratchStore.temporary();
  }

  /** Finds the catalogue's keys in the topics, and returns how many there are. */
  public long findKeys(Progress progress) {
    InputKeys keys = new InputKeys(settings);
    byte[] name = catalog.getBytes(UTF_8);
    for (String topic : inOrderOfDeletion()) {
      Predicate<ConsumerRecord<byte[], byte[]>> wanted =
          topic.equals(topics.catalogs())
              ? record -> Arrays.equals(keys.plain(record), name)
              : record -> keys.nameIn(catalog, record) != null;
      try (Tail tail = new Tail(settings, topic, IsolationLevel.READ_COMMITTED)) {
        tail.readToEnd(
            record -> {
              if (wanted.test(record)) {
                note(record);
              }
            },
            () -> false,
            topic.equals(topics.items()) ? progress : Progress.NONE);
      }
    }
    return inOrderOfDeletion().stream().mapToLong(this::count).sum();
  }

  /** How many keys it has found in one topic. */
  public long count(String topic) {
    LongAdder count = new LongAdder();
    placesIn(topic).forEach((key, place) -> count.increment());
    return count.sum();
  }

  /**
   * Deletes the keys that were found, and returns when every partition has begun to drop the rest.
   */
  public void carryOut(Progress progress) throws IOException {
    Map<String, Object> properties = settings.client("producer");
    properties.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, 20);
    double all = inOrderOfDeletion().stream().mapToLong(this::count).sum();
    try (Producer<byte[], byte[]> producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer())) {
      long sent = 0;
      for (String topic : inOrderOfDeletion()) {
        StoreWalk walk = new StoreWalk(placesIn(topic));
        List<ProducerRecord<byte[], byte[]>> nulls = new ArrayList<>();
        while (walk.step(NULLS_AT_ONCE, (key, place) -> nulls.add(nullFor(topic, place)))) {
          send(producer, nulls);
          sent += nulls.size();
          progress.reached(sent / all);
          nulls.clear();
        }
      }
      byte[] key = catalog.getBytes(UTF_8);
      send(
          producer,
          List.of(
              new ProducerRecord<byte[], byte[]>(
                  topics.catalogs(), null, key, null, List.of(JobRecords.drop()))));
    }
  }

  @Override
  public void close() {
    scratch.close();
  }

  /** Feeds go first, so that no set is chosen from what is left. */
  private List<String> inOrderOfDeletion() {
    return List.of(topics.feeds(), topics.patches(), topics.items(), topics.catalogs());
  }

  private void note(ConsumerRecord<byte[], byte[]> record) {
    Header schema = record.headers().lastHeader(KEY_SCHEMA);
    Place place =
        new Place(record.partition(), record.key(), schema == null ? null : schema.value());
    placesIn(record.topic())
        .put(
            record.partition() + "/" + HexFormat.of().formatHex(record.key()),
            record.value() == null ? null : MessageFormat.write(place));
  }

  private PrefixedStore placesIn(String topic) {
    return new PrefixedStore(scratch, "").in(topic);
  }

  private static ProducerRecord<byte[], byte[]> nullFor(String topic, byte[] stored) {
    Place place = MessageFormat.read(stored, Place.class);
    List<Header> headers =
        place.schemaId() == null
            ? List.of()
            : List.of(new RecordHeader(KEY_SCHEMA, place.schemaId()));
    return new ProducerRecord<>(topic, place.partition(), place.key(), null, headers);
  }

  private void send(Producer<byte[], byte[]> producer, List<ProducerRecord<byte[], byte[]>> records)
      throws IOException {
    List<Future<RecordMetadata>> receipts = new ArrayList<>();
    records.forEach(record -> receipts.add(producer.send(record)));
    receipts.forEach(Cluster::await);
    service.awaitAllInput();
  }
}
