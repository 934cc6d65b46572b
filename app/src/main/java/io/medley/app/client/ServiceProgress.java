package io.medley.app.client;

import io.medley.app.cluster.Cluster;
import io.medley.app.files.Printable;
import io.medley.app.settings.Settings;
import io.medley.schemas.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/** Learns, from its offsets and dead letters, what the service made of the records just sent. */
final class ServiceProgress implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(20);
  private static final long POLL_MILLIS = 40;

  private final Admin admin;
  private final Topics topics;
  private final String group;
  private final String watched;
  private final Settings settings;
  private @Nullable Tail deadLetters;

  /** Where the watched topic ended when following began. What lies before is not ours. */
  private Map<TopicPartition, Long> watchedFrom = Map.of();

  private long refused;
  private String firstRefusal = "";

  /** It reports the refusals of one input topic. */
  ServiceProgress(Settings settings, Admin admin, String watched) {
    this.watched = watched;
    this.settings = settings;
    this.admin = admin;
    topics = settings.topics();
    String application = settings.text(StreamsConfig.APPLICATION_ID_CONFIG);
    group = application.isEmpty() ? topics.prefix() : application;
  }

  /**
   * Starts to follow the service; false if none runs, or this user may not look at it. Only the
   * refusals of records that are sent from now on count.
   */
  boolean follow() {
    try {
      if (describe().members().isEmpty()) {
        return false;
      }
      watchedFrom = endsOf(watchedPartitions());
      // The offsets of a transaction can show as committed a moment before its dead letters do.
      deadLetters = new Tail(settings, topics.deadLetters(), IsolationLevel.READ_UNCOMMITTED);
      deadLetters.skipToEnd();
      return true;
    } catch (ApiException e) {
      return false;
    }
  }

  /** Waits until the service has handled all input so far; false if it stops making progress. */
  boolean awaitHandled() throws InterruptedException {
    // Items are read, shuffled by catalogue through a topic of the service's own, and read again.
    return awaitRead(List.of(watched, topics.feedback())::contains)
        && awaitRead(topic -> topic.startsWith(group + "-"));
  }

  /** In words, which records of the catalogue the service has refused. */
  Optional<String> refusals(String catalog) {
    if (deadLetters != null) {
      deadLetters.readToEnd(record -> count(new Letter(record), catalog));
    }
    String others = refused > 1 ? "; so were " + (refused - 1) + " more" : "";
    return refused == 0 ? Optional.empty() : Optional.of(firstRefusal + others);
  }

  @Override
  public void close() {
    if (deadLetters != null) {
      deadLetters.close();
    }
  }

  private void count(Letter letter, String catalog) {
    if ((letter.key() + "/").startsWith(catalog + "/")
        && isOfANewRecord(letter)
        && refused++ == 0) {
      firstRefusal = Printable.quoted(letter.key()) + " was refused: " + letter.reason();
    }
  }

  private boolean isOfANewRecord(Letter letter) {
    TopicPartition source = new TopicPartition(letter.sourceTopic(), letter.sourcePartition());
    return source.topic().equals(watched)
        && letter.sourceOffset() >= watchedFrom.getOrDefault(source, 0L);
  }

  private Stream<TopicPartition> watchedPartitions() {
    return Cluster.describe(admin, watched).partitions().stream()
        .map(info -> new TopicPartition(watched, info.partition()));
  }

  private boolean awaitRead(Predicate<String> wanted) throws InterruptedException {
    Map<TopicPartition, Long> ends = null;
    long leastLag = Long.MAX_VALUE;
    Instant deadline = Instant.now().plus(PATIENCE);
    while (Instant.now().isBefore(deadline)) {
      ends = ends == null ? ends(wanted) : ends;
      long lag = ends == null ? Long.MAX_VALUE : lag(ends);
      if (lag == 0) {
        return true;
      } else if (lag < leastLag) {
        leastLag = lag;
        deadline = Instant.now().plus(PATIENCE);
      }
      Thread.sleep(POLL_MILLIS);
    }
    return false;
  }

  /** Where the wanted partitions end; null during a rebalance, when the group lists none. */
  private @Nullable Map<TopicPartition, Long> ends(Predicate<String> wanted) {
    ConsumerGroupDescription description = describe();
    if (description.groupState() != GroupState.STABLE) {
      return null;
    }
    return endsOf(
        description.members().stream()
            .flatMap(member -> member.assignment().topicPartitions().stream())
            .filter(partition -> wanted.test(partition.topic())));
  }

  private Map<TopicPartition, Long> endsOf(Stream<TopicPartition> partitions) {
    Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
    partitions.forEach(partition -> latest.put(partition, OffsetSpec.latest()));
    Map<TopicPartition, Long> ends = new HashMap<>();
    Cluster.await(admin.listOffsets(latest).all())
        .forEach((partition, end) -> ends.put(partition, end.offset()));
    return ends;
  }

  private long lag(Map<TopicPartition, Long> ends) {
    Map<TopicPartition, OffsetAndMetadata> committed =
        Cluster.await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
    long lag = 0;
    for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
      OffsetAndMetadata read = committed.get(end.getKey());
      lag += Math.max(0, end.getValue() - (read == null ? 0 : read.offset()));
    }
    return lag;
  }

  private ConsumerGroupDescription describe() {
    return Cluster.await(admin.describeConsumerGroups(List.of(group)).all())
        .values()
        .iterator()
        .next();
  }
}
