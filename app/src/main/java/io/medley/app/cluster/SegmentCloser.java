package io.medley.app.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;

import io.medley.app.process.Repeating;
import io.medley.app.settings.Settings;
import io.medley.solvers.Internal;
import io.medley.topology.TopicSpec;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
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
  private final List<String> topics;
  private final Duration longestSilence;
  private final Admin admin;
  private final Repeating rounds;

  /** Starts to look after those of the topics that need it. */
  public SegmentCloser(Settings settings, String applicationId, List<TopicSpec> all) {
    topics =
        all.stream()
            .filter(topic -> TopicRetention.namesUsers(topic) && !expiresByAge(topic))
            .map(TopicSpec::name)
            .toList();
    longestSilence = settings.topology().retention().longestSilence();
    producerProperties = settings.client("producer");
    producerProperties.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, applicationId + "-segments");
    // If this instance is killed meanwhile, consumers wait that long.
    producerProperties.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, 10_000);
    admin = Admin.create(settings.client("admin"));
    rounds = new Repeating("medley-segments", "Old segments cannot be closed", this::round);
    rounds.start(longestSilence.dividedBy(FIRST_ROUND_DIVISOR), longestSilence);
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
    rounds.close();
  }

  /** Kafka deletes even the open segment once all its records are past their retention. */
  private static boolean expiresByAge(TopicSpec topic) {
    return !topic.configs().getOrDefault(RETENTION_MS_CONFIG, "-1").startsWith("-");
  }

  private void round() {
    List<TopicPartition> partitions = Cluster.partitions(admin, topics);
    long since = System.currentTimeMillis() - longestSilence.toMillis();
    Map<TopicPartition, Long> ends = Cluster.offsets(admin, partitions, OffsetSpec.latest());
    Map<TopicPartition, Long> recent =
        Cluster.offsets(admin, partitions, OffsetSpec.forTimestamp(since));
    List<TopicPartition> quiet =
        partitions.stream()
            .filter(each -> ends.getOrDefault(each, 0L) > 0 && recent.getOrDefault(each, -1L) < 0)
            .toList();
    if (!quiet.isEmpty()) {
      writeAndAbort(quiet);
    }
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
