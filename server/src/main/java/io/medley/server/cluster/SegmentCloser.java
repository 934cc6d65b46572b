package io.medley.server.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;

import io.medley.server.settings.Settings;
import io.medley.solvers.Internal;
import io.medley.topology.Retention;
import io.medley.topology.TopicSpec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes Kafka close the last segment of a quiet partition, which would otherwise keep an erased
 * user's records for ever. Kafka neither compacts nor purges an open segment, and closes an old one
 * only at the next write. So this writes to it, in a transaction that it aborts and that no {@code
 * read_committed} consumer sees.
 */
@Internal
public final class SegmentCloser implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SegmentCloser.class);
  private static final byte[] KEY = "medley/close-segment".getBytes(UTF_8);

  /** A new instance does not wait a whole period, or one that restarts often would never write. */
  private static final int FIRST_ROUND_DIVISOR = 12;

  private final Map<String, Object> producerProperties;
  private final Settings settings;
  private final String group;
  private final List<String> topics;
  private final List<String> repartitionTopics;
  private final Duration segmentAge;
  private final Admin admin;
  private final Repeating rounds;

  /** Starts to look after those of the topics that need it. */
  public SegmentCloser(Settings settings, String applicationId, List<TopicSpec> all) {
    this.settings = settings;
    group = applicationId;
    repartitionTopics = InternalTopics.repartitions(all);
    topics =
        all.stream()
            .filter(topic -> TopicRetention.namesUsers(topic) && !expiresByAge(topic))
            .map(TopicSpec::name)
            .toList();
    Retention retention = settings.topology().retention();
    segmentAge = retention.segmentAge();
    producerProperties = settings.client("producer");
    producerProperties.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, applicationId + "-segments");
    // If this instance is killed meanwhile, consumers wait that long.
    producerProperties.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, 10_000);
    admin = Admin.create(settings.client("admin"));
    rounds = new Repeating("medley-segments", "Old segments cannot be closed", this::round);
    rounds.start(
        retention.cleaningPause().dividedBy(FIRST_ROUND_DIVISOR), retention.cleaningPause());
  }

  @Override
  public void close() {
    rounds.stop();
    admin.close(Duration.ZERO);
  }

  /** Kafka deletes even the open segment once all its records are past their retention. */
  private static boolean expiresByAge(TopicSpec topic) {
    return !topic.configs().getOrDefault(RETENTION_MS_CONFIG, "-1").startsWith("-");
  }

  private void round() {
    long since = System.currentTimeMillis() - segmentAge.toMillis();
    Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
    Cluster.partitions(admin, topics).forEach(each -> asked.put(each, OffsetSpec.maxTimestamp()));
    List<TopicPartition> quiet = new ArrayList<>();
    Cluster.await(admin.listOffsets(asked).all())
        .forEach(
            (partition, newest) -> {
              if (newest.timestamp() >= 0 && newest.timestamp() < since) {
                quiet.add(partition);
              }
            });
    if (!quiet.isEmpty()) {
      writeAndAbort(quiet);
      purge(quiet.stream().filter(each -> repartitionTopics.contains(each.topic())).toList());
    }
  }

  /** Deletes what has been read. Kafka Streams does that only while records keep coming. */
  private void purge(List<TopicPartition> partitions) {
    Map<TopicPartition, Long> committed = Cluster.committed(admin, group);
    Map<TopicPartition, RecordsToDelete> read = new HashMap<>();
    try (RecordProbe probe = new RecordProbe(settings)) {
      probe
          .readableEnds(partitions)
          .forEach(
              (partition, end) -> {
                long firstUnread =
                    probe
                        .first(partition, committed.getOrDefault(partition, 0L), end)
                        .map(ConsumerRecord::offset)
                        .orElse(end);
                read.put(partition, RecordsToDelete.beforeOffset(firstUnread));
              });
    }
    Cluster.await(admin.deleteRecords(read).all());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A partition that failed is still quiet next time.
  private void writeAndAbort(List<TopicPartition> partitions) {
    Producer<byte[], byte[]> producer =
        new KafkaProducer<>(
            producerProperties, new ByteArraySerializer(), new ByteArraySerializer());
    try {
      producer.initTransactions();
      producer.beginTransaction();
      partitions.forEach(
          each -> producer.send(new ProducerRecord<>(each.topic(), each.partition(), KEY, null)));
      producer.flush();
      producer.abortTransaction();
    } catch (ProducerFencedException e) {
      LOG.debug("Another instance is closing the segments", e);
    } finally {
      producer.close(Duration.ZERO);
    }
  }
}
