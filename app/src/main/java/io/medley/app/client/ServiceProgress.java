package io.medley.app.client;

import io.medley.schemas.Durations;
import io.medley.schemas.Topics;
import io.medley.server.cluster.Cluster;
import io.medley.server.cluster.RecordProbe;
import io.medley.server.cluster.Tail;
import io.medley.server.settings.Settings;
import io.medley.tables.Printable;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Learns, from its offsets and dead letters, what the service made of the records just sent. */
final class ServiceProgress implements AutoCloseable {
  /** The service may take this many of its {@code ready.max.stall} to get going again. */
  private static final int STALLS_OF_PATIENCE = 8;

  /** A load stays within a few times this many records of the service. */
  private static final int RECORDS_IN_A_STRIDE = 20_000;

  private static final int POLLS_PER_CLOSER_LOOK = 25;
  private static final long POLL_MILLIS = 40;

  /** A record may be passed on once more: by an owner, or by the wrong shard. */
  private static final int MOST_HOPS = 2;

  private static final List<String> SHUFFLES = List.of("by-catalog", "by-user", "copies");

  private final Admin admin;
  private final Topics topics;
  private final String group;
  private final String watched;
  private final Settings settings;
  private @Nullable Tail deadLetters;
  private @Nullable RecordProbe probe;

  /** Where the watched topic ended when following began. What lies before is not ours. */
  private Map<TopicPartition, Long> watchedFrom = Map.of();

  /** The partitions that a record passes through, stage by stage. */
  private List<List<TopicPartition>> stages = List.of();

  /** Where the stages ended one stride ago; null unless the service is followed and moving. */
  private @Nullable Map<TopicPartition, Long> lastStride;

  private long sent;
  private long refused;
  private String firstRefusal = "";

  /** It reports the refusals of one input topic. */
  ServiceProgress(Settings settings, Admin admin, String watched) {
    this.watched = watched;
    this.settings = settings;
    this.admin = admin;
    topics = settings.topics();
    group = Client.applicationId(settings);
  }

  /**
   * Starts to follow the service; false if none runs, or this user may not look at it. Only the
   * refusals of records that are sent from now on count.
   */
  boolean follow() {
    try {
      if (!isRunning()) {
        return false;
      }
      watchedFrom = endsOf(Cluster.partitions(admin, List.of(watched)));
      // Input is read, shuffled through the service's own topics, and read again.
      stages = List.of(Cluster.partitions(admin, List.of(watched)), shuffles());
      // The offsets of a transaction can show as committed a moment before its dead letters do.
      deadLetters = new Tail(settings, topics.deadLetters(), IsolationLevel.READ_UNCOMMITTED);
      deadLetters.skipToEnd();
      lastStride = Map.of();
      return true;
    } catch (ApiException e) {
      return false;
    }
  }

  static Duration patience(Settings settings) {
    return settings.duration(Settings.READY_MAX_STALL).multipliedBy(STALLS_OF_PATIENCE);
  }

  /**
   * Call it after each record. It holds the sender back, so that other catalogues' input never
   * waits behind much of this.
   */
  void keepPace() {
    if (++sent % RECORDS_IN_A_STRIDE == 0 && lastStride != null) {
      try {
        awaitRead(lastStride);
        lastStride = endsOf(stages.stream().flatMap(List::stream).toList());
      } catch (TimeoutException stalled) {
        // Kafka keeps the rest, and the wait at the end reports the stall.
        lastStride = null;
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }
  }

  /**
   * Waits until the service has handled all input so far.
   *
   * @throws TimeoutException that says how much is waiting, if the service stops making progress
   */
  void awaitHandled() throws InterruptedException {
    for (List<TopicPartition> stage : stages) {
      awaitRead(endsOf(stage));
    }
  }

  /** Waits until the service's stores show all input so far, of any topic; false if none runs. */
  boolean awaitAllInput() {
    if (!isRunning()) {
      return false;
    }
    try {
      awaitRead(endsOf(Cluster.partitions(admin, topics.inputs())));
      List<TopicPartition> shuffles = shuffles();
      for (int hop = 0; hop < MOST_HOPS; hop++) {
        awaitRead(endsOf(shuffles));
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
    return true;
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
    if (probe != null) {
      probe.close();
    }
  }

  private List<TopicPartition> shuffles() {
    return Cluster.partitions(
        admin, SHUFFLES.stream().map(name -> group + "-" + name + "-repartition").toList());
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

  /** Any commit counts as progress, since the service may first work off another stage. */
  private void awaitRead(Map<TopicPartition, Long> ends) throws InterruptedException {
    Duration patience = patience(settings);
    Map<TopicPartition, Long> before = Map.of();
    Instant deadline = Instant.now().plus(patience);
    for (int poll = 1; ; poll++) {
      Map<TopicPartition, Long> committed = Cluster.committed(admin, group);
      long lag = lag(committed, ends, poll % POLLS_PER_CLOSER_LOOK == 0);
      if (lag == 0) {
        return;
      } else if (!committed.equals(before)) {
        before = committed;
        deadline = Instant.now().plus(patience);
      } else if (Instant.now().isAfter(deadline)) {
        throw new TimeoutException(
            String.format(
                Locale.ROOT,
                "the service has made no progress for %s, and about %,d records are still waiting",
                Durations.format(patience),
                lag));
      }
      Thread.sleep(POLL_MILLIS);
    }
  }

  private Map<TopicPartition, Long> endsOf(List<TopicPartition> partitions) {
    return Cluster.offsets(admin, partitions, OffsetSpec.latest());
  }

  /** The offsets that wait. A closer look leaves out the partitions in which none is a record. */
  private long lag(
      Map<TopicPartition, Long> committed, Map<TopicPartition, Long> ends, boolean lookCloser) {
    long lag = 0;
    for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
      long next = committed.getOrDefault(end.getKey(), 0L);
      if (next < end.getValue() && (!lookCloser || hasRecord(end.getKey(), next, end.getValue()))) {
        lag += end.getValue() - next;
      }
    }
    return lag;
  }

  private boolean hasRecord(TopicPartition partition, long from, long end) {
    if (probe == null) {
      probe = new RecordProbe(settings);
    }
    try {
      return probe.hasRecord(partition, from, end);
    } catch (ApiException unknown) {
      return true;
    }
  }

  private boolean isRunning() {
    try {
      return Cluster.await(admin.describeConsumerGroups(List.of(group)).all()).values().stream()
          .anyMatch(service -> !service.members().isEmpty());
    } catch (GroupIdNotFoundException longStopped) {
      return false;
    }
  }
}
