package io.medley.app.service;

import io.medley.topology.MedleyTopology;
import java.time.Duration;
import java.util.Properties;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.ApplicationRecoverableException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Kafka Streams, running: it rides out an outage and stops at any other fault. */
final class Processing implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Processing.class);
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(25);

  private final MedleyTopology topology;
  private final KafkaStreams streams;
  private final boolean staticMember;
  private volatile @Nullable Throwable failure;

  Processing(MedleyTopology topology, Properties properties) {
    this.topology = topology;
    staticMember = properties.containsKey("group.instance.id");
    streams = new KafkaStreams(topology.topology(), properties);
    streams.setUncaughtExceptionHandler(this::onFault);
  }

  void start() {
    streams.start();
  }

  KafkaStreams streams() {
    return streams;
  }

  boolean isReady() {
    return failure == null && streams.state() == KafkaStreams.State.RUNNING;
  }

  boolean hasFailed() {
    KafkaStreams.State state = streams.state();
    return failure != null || state == KafkaStreams.State.ERROR;
  }

  void throwIfFailed() {
    if (hasFailed()) {
      throw new KafkaException("processing has stopped", failure);
    }
  }

  @Override
  public void close() {
    // First, to free a stream thread that is waiting for the registry.
    topology.close();
    // Leaving hands the catalogues over at once; a static member is expected back.
    GroupMembershipOperation membership =
        staticMember
            ? GroupMembershipOperation.REMAIN_IN_GROUP
            : GroupMembershipOperation.LEAVE_GROUP;
    if (!streams.close(
        CloseOptions.timeout(CLOSE_TIMEOUT).withGroupMembershipOperation(membership))) {
      LOG.warn("Processing did not stop in time; the next start rebuilds its state from Kafka");
    }
  }

  private StreamThreadExceptionResponse onFault(Throwable fault) {
    for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
      if (passesWithNewClients(cause)) {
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
  private static boolean passesWithNewClients(Throwable cause) {
    return cause instanceof RetriableException
        || cause instanceof InvalidTxnStateException
        || cause instanceof TransactionAbortableException
        || cause instanceof OutOfOrderSequenceException
        || (cause instanceof ApplicationRecoverableException
            && !(cause instanceof FencedInstanceIdException));
  }
}
