package io.medley.app.service;

import io.medley.server.cluster.InternalTopics;
import io.medley.server.metrics.LagMonitor;
import io.medley.server.settings.Settings;
import io.medley.topology.MedleyTopology;
import io.medley.topology.TopicSpec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.ApplicationRecoverableException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsNotStartedException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Kafka Streams, running: it rides out an outage and stops at any other fault. */
final class Processing implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Processing.class);
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(25);

  private final MedleyTopology topology;
  private final KafkaStreams streams;
  private final LagMonitor lag;
  private final OutageCheck outages;
  private final UpgradeGate gate;
  private final HostInfo self;
  private final boolean staticMember;
  private final @Nullable OffsetBackup backup;
  private volatile @Nullable Throwable failure;

  /**
   * Starts nothing yet.
   *
   * @param flow what the topology has built
   * @param internal its internal topics, which exist
   * @param backup null if the broker is in this process, and so never forgets offsets and pauses
   *     whenever this instance does
   */
  Processing(
      Settings settings,
      MedleyTopology topology,
      Topology flow,
      List<TopicSpec> internal,
      Properties properties,
      @Nullable OffsetBackup backup) {
    StreamsConfig config = new StreamsConfig(properties);
    String group = config.getString(StreamsConfig.APPLICATION_ID_CONFIG);
    this.topology = topology;
    this.backup = backup;
    staticMember = properties.containsKey("group.instance.id");
    self = HostInfo.buildFromEndpoint(config.getString(StreamsConfig.APPLICATION_SERVER_CONFIG));
    gate = new UpgradeGate(settings, group, properties.getProperty("group.instance.id"));
    streams = new KafkaStreams(flow, properties, new StreamsClients(group, backup));
    streams.setUncaughtExceptionHandler(this::onFault);
    // Progress shows only at a commit.
    Duration longestStall =
        settings
            .duration(Settings.READY_MAX_STALL)
            .plusMillis(config.getLong(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG));
    List<String> copied = new ArrayList<>(InternalTopics.changelogs(internal));
    copied.add(settings.topics().selections());
    outages = new OutageCheck(backup == null ? List.of() : copied);
    lag = new LagMonitor(settings, group, longestStall, this::assignedPartitions, outages::after);
  }

  void start() {
    if (backup == null) {
      streams.start();
    } else {
      gate.whenOpen(
          admin -> {
            backup.copyAll(admin);
            streams.start();
          },
          fault -> failure = fault);
    }
    lag.start();
  }

  KafkaStreams streams() {
    return streams;
  }

  LagMonitor lag() {
    return lag;
  }

  boolean isReady() {
    // An instance that waits for an upgrade's end is ready, so that the next one can be replaced.
    boolean inService = streams.state() == KafkaStreams.State.RUNNING || gate.isHolding();
    return !hasFailed() && inService && !lag.isStuck();
  }

  /** In words, what keeps it from being ready. */
  String obstacle() {
    KafkaStreams.State state = streams.state();
    return state == KafkaStreams.State.RUNNING
        ? "a partition's input is not being read, or Kafka does not answer"
        : "Kafka Streams is " + state;
  }

  boolean hasFailed() {
    KafkaStreams.State state = streams.state();
    return failure != null || state == KafkaStreams.State.ERROR || mayHaveMissedDeletions();
  }

  boolean hasSilentEmbeddedBroker() {
    return backup == null && lag.isKafkaSilent();
  }

  boolean mayHaveMissedDeletions() {
    return outages.failure() != null;
  }

  void throwIfFailed() {
    if (hasFailed()) {
      throw new KafkaException(
          "processing has stopped", failure == null ? outages.failure() : failure);
    }
  }

  @Override
  public void close() {
    gate.close();
    lag.close();
    // Before Streams, to free a stream thread that is waiting for the registry.
    topology.close();
    // Leaving hands the catalogues over at once; a static member is expected back.
    GroupMembershipOperation membership =
        staticMember
            ? GroupMembershipOperation.REMAIN_IN_GROUP
            : GroupMembershipOperation.LEAVE_GROUP;
    if (!streams.close(
        CloseOptions.timeout(CLOSE_TIMEOUT).withGroupMembershipOperation(membership))) {
      LOG.warn("Processing did not stop in time; the next start rebuilds its state from Kafka");
    } else if (mayHaveMissedDeletions()) {
      streams.cleanUp();
    }
  }

  private Set<TopicPartition> assignedPartitions() {
    try {
      return streams.metadataForAllStreamsClients().stream()
          .filter(instance -> instance.hostInfo().equals(self))
          .flatMap(instance -> instance.topicPartitions().stream())
          .collect(Collectors.toSet());
    } catch (StreamsNotStartedException | IllegalStateException notRunning) {
      return Set.of();
    }
  }

  private StreamThreadExceptionResponse onFault(Throwable fault) {
    for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
      if (isFixedByANewThread(cause)) {
        LOG.warn("Starting a stream thread again after: {}", cause.toString());
        return StreamThreadExceptionResponse.REPLACE_THREAD;
      }
    }
    failure = fault;
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  /**
   * Streams takes some news of a lost transaction as fatal, such as a commit that comes after a
   * restarted broker has aborted it. A new thread has a new producer, and redoes the work.
   */
  private static boolean isFixedByANewThread(Throwable cause) {
    return cause instanceof RetriableException
        || cause instanceof InvalidTxnStateException
        || cause instanceof TransactionAbortableException
        || cause instanceof OutOfOrderSequenceException
        || (cause instanceof ApplicationRecoverableException
            && !(cause instanceof FencedInstanceIdException));
  }
}
