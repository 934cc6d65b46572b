package io.medley.faults;

import java.time.Duration;
import java.util.List;
import java.util.Map;

/** The timeouts of a run, and faults that outlast them. */
enum Timeouts {
  /** Medley's own timeouts, and Kafka's search for dead transactions every 10 s. */
  DEFAULT(Duration.ofSeconds(13), Duration.ofSeconds(42), List.of(), Map.of()),

  /** The same sequence of events, sooner. */
  SHORT(
      Duration.ofSeconds(4),
      Duration.ofSeconds(5),
      List.of(
          "session.timeout.ms=3000", "heartbeat.interval.ms=300", "transaction.timeout.ms=4000"),
      Map.of(
          "group.min.session.timeout.ms", "1000",
          "transaction.abort.timed.out.transaction.cleanup.interval.ms", "250"));

  final Duration pastSessionTimeout;
  final Duration pastTransactionTimeout;

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<String> instance;

  @SuppressWarnings("ImmutableEnumChecker")
  private final Map<String, String> broker;

  Timeouts(
      Duration session, Duration transaction, List<String> instance, Map<String, String> broker) {
    this.pastSessionTimeout = session;
    this.pastTransactionTimeout = transaction;
    this.instance = instance;
    this.broker = broker;
  }

  /** Lines for an instance's settings file. */
  List<String> instance() {
    return instance;
  }

  Map<String, String> broker() {
    return broker;
  }
}
