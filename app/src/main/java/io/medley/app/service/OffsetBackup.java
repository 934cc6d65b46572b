package io.medley.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.server.cluster.Cluster;
import io.medley.server.cluster.Tail;
import io.medley.server.settings.Settings;
import io.medley.topology.TopicSpec;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.UnknownMemberIdException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the group's offsets in a topic too. A broker forgets those of a group that has been stopped
 * for a week, and all input would then be counted again. The copy is written in the transaction
 * that commits the offsets, so it is exact however an instance ends.
 */
final class OffsetBackup {
  private static final Logger LOG = LoggerFactory.getLogger(OffsetBackup.class);

  /** The keys of offsets that were noted at a start, so that they never replace a later commit. */
  private static final String AT_START = "start";

  private static final String COMMITTED = "commit";

  /**
   * An offset as it is stored.
   *
   * @param topicId tells a topic from a later one of the same name; zero if it was not known
   */
  private record Position(TopicPartition partition, Uuid topicId, long offset) {
    private static final byte FORMAT = 1;

    byte[] toBytes() {
      String text =
          String.join(
              " ", partition.topic(), "" + partition.partition(), topicId.toString(), "" + offset);
      byte[] bytes = text.getBytes(UTF_8);
      return ByteBuffer.allocate(1 + bytes.length).put(FORMAT).put(bytes).array();
    }

    static Position fromBytes(byte[] bytes) {
      if (bytes[0] != FORMAT) {
        throw new KafkaException(
            "a stored offset has format " + bytes[0] + "; run the release that wrote it");
      }
      String[] words = new String(bytes, 1, bytes.length - 1, UTF_8).split(" ", -1);
      return new Position(
          new TopicPartition(words[0], Integer.parseInt(words[1])),
          Uuid.fromString(words[2]),
          Long.parseLong(words[3]));
    }
  }

  private final Settings settings;
  private final String group;
  private final String topic;
  private final Map<String, Uuid> topicIds = new ConcurrentHashMap<>();

  OffsetBackup(Settings settings, String group) {
    this.settings = settings;
    this.group = group;
    topic = topic(group).name();
  }

  /** The topic of the copy. Its small segments keep it short, as only closed ones are compacted. */
  static TopicSpec topic(String group) {
    return new TopicSpec(
        group + "-offsets",
        1,
        Map.of(
            TopicConfig.CLEANUP_POLICY_CONFIG,
            TopicConfig.CLEANUP_POLICY_COMPACT,
            TopicConfig.SEGMENT_BYTES_CONFIG,
            Integer.toString(50 << 20)));
  }

  /**
   * Gives the group its offsets back, if it has lost them. Call it first.
   *
   * @param inputs the topics that are read; some may not exist yet
   */
  void restoreIfLost(Admin admin, Collection<String> inputs) {
    Set<String> existing = new HashSet<>(Cluster.await(admin.listTopics().names()));
    existing.retainAll(inputs);
    admin.describeTopics(existing).topicNameValues().forEach(this::noteId);
    if (Cluster.committed(admin, group).isEmpty()) {
      restore(admin);
    }
  }

  /**
   * Copies all the offsets, since a quiet partition's may not be committed again for weeks. Call it
   * once no release that keeps no copy is running.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback reports a failure.
  void copyAll(Admin admin) {
    Callback report =
        (sent, fault) -> {
          if (fault != null) {
            LOG.warn("An offset was not copied to {}: {}", topic, fault.getMessage());
          }
        };
    try (Producer<byte[], byte[]> producer = producer(settings.client("producer"))) {
      Cluster.committed(admin, group)
          .forEach((partition, next) -> producer.send(record(AT_START, partition, next), report));
    }
  }

  /** A producer for Kafka Streams that copies the offsets of each of its transactions. */
  Producer<byte[], byte[]> producer(Map<String, Object> config) {
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer()) {
      @Override
      @SuppressWarnings("FutureReturnValueIgnored") // A failed write fails the commit.
      public void sendOffsetsToTransaction(
          Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata member) {
        super.sendOffsetsToTransaction(offsets, member);
        offsets.forEach((partition, next) -> send(record(COMMITTED, partition, next.offset())));
      }
    };
  }

  private void noteId(String name, KafkaFuture<TopicDescription> description) {
    try {
      topicIds.put(name, Cluster.await(description).topicId());
    } catch (UnknownTopicOrPartitionException e) {
      LOG.debug("Not every broker knows {} yet", name, e);
    }
  }

  private void restore(Admin admin) {
    Map<String, Position> latest = new HashMap<>();
    try (Tail tail = new Tail(settings, topic, IsolationLevel.READ_COMMITTED)) {
      tail.readToEnd(
          record ->
              latest.put(new String(record.key(), UTF_8), Position.fromBytes(record.value())));
    }
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    latest.values().stream()
        .filter(this::isOfTodaysTopic)
        .sorted(Comparator.comparingLong(Position::offset))
        .forEach(each -> offsets.put(each.partition(), new OffsetAndMetadata(each.offset())));
    if (offsets.isEmpty()) {
      if (hasPublished(admin)) {
        LOG.error(
            "The group {} has run before, but has no offsets and no copy of them. All input is read"
                + " again, and events without an id or a time may count twice",
            group);
      }
      return;
    }
    try {
      Cluster.await(admin.alterConsumerGroupOffsets(group, offsets).all());
      LOG.warn("Kafka had forgotten the offsets of the group {}; {} still had them", group, topic);
    } catch (UnknownMemberIdException e) {
      LOG.info("Another instance has restored the offsets and joined the group");
    }
  }

  private boolean hasPublished(Admin admin) {
    List<TopicPartition> sets = Cluster.partitions(admin, List.of(settings.topics().selections()));
    return Cluster.offsets(admin, sets, OffsetSpec.latest()).values().stream()
        .anyMatch(end -> end > 0);
  }

  private boolean isOfTodaysTopic(Position position) {
    Uuid today = topicIds.get(position.partition().topic());
    return today != null
        && (position.topicId().equals(today) || position.topicId().equals(Uuid.ZERO_UUID));
  }

  private ProducerRecord<byte[], byte[]> record(String when, TopicPartition partition, long next) {
    Uuid id = topicIds.getOrDefault(partition.topic(), Uuid.ZERO_UUID);
    return new ProducerRecord<>(
        topic,
        (when + "/" + partition).getBytes(UTF_8),
        new Position(partition, id, next).toBytes());
  }
}
