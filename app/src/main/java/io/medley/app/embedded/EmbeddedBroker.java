package io.medley.app.embedded;

import static io.medley.server.http.Ports.LOOPBACK;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.server.http.Ports;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import kafka.server.KafkaConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real single-node Kafka broker, in this process and on loopback. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final int NODE = 1;
  private static final String CONTROLLER = "CONTROLLER";

  private static final Map<String, String> DEFAULTS =
      Map.ofEntries(
          Map.entry("offsets.topic.replication.factor", "1"),
          Map.entry("offsets.topic.num.partitions", "1"),
          // After Kafka's week, a folder that was stopped would read all of its input again.
          Map.entry("offsets.retention.minutes", Integer.toString(Integer.MAX_VALUE)),
          Map.entry("transaction.state.log.replication.factor", "1"),
          Map.entry("transaction.state.log.min.isr", "1"),
          Map.entry("transaction.state.log.num.partitions", "1"),
          Map.entry("share.coordinator.state.topic.replication.factor", "1"),
          Map.entry("share.coordinator.state.topic.min.isr", "1"),
          Map.entry("group.initial.rebalance.delay.ms", "0"),
          // A transaction's first write waits here for the end of the last one. If the broker gave
          // up, the batches behind it would arrive out of order and be sent again.
          Map.entry("add.partitions.to.txn.retry.backoff.ms", "3"),
          Map.entry("add.partitions.to.txn.retry.backoff.max.ms", "5000"),
          // A mistyped topic should fail, not come into being without compaction.
          Map.entry("auto.create.topics.enable", "false"),
          // Kafka's 128 MB would be most of a small heap.
          Map.entry("log.cleaner.dedupe.buffer.size", Integer.toString(16 << 20)),
          // There is no replica to recover from after a power cut. A transaction is whole only if
          // each of its steps reaches the disk before the next, in every log that it writes.
          Map.entry("log.flush.interval.messages", "1"),
          // A broker that was killed cannot register again until its session has run out.
          Map.entry("broker.heartbeat.interval.ms", "500"),
          Map.entry("broker.session.timeout.ms", "6000"));

  // Kafka's own defaults, in milliseconds.
  private static final Map<String, Long> CLEANING_PAUSES =
      Map.of(
          "log.initial.task.delay.ms", 30_000L,
          "log.retention.check.interval.ms", 300_000L,
          "log.cleaner.backoff.ms", 15_000L,
          "log.segment.delete.delay.ms", 60_000L);

  private final KafkaNode server;
  private final int port;

  private EmbeddedBroker(KafkaNode server, int port) {
    this.server = server;
    this.port = port;
  }

  /**
   * Starts a broker on the logs in the folder, and returns when it serves.
   *
   * @param port where clients connect; 0 takes any free port
   * @param overrides broker properties that replace the defaults
   */
  public static EmbeddedBroker start(Path folder, int port, Map<String, String> overrides)
      throws IOException {
    Map<String, String> properties = new HashMap<>(DEFAULTS);
    properties.putAll(overrides);
    if (folder.toString().contains(",")) {
      throw new IllegalArgumentException(
          folder + ": Kafka cannot use a path with a comma; choose another with --data-dir");
    }
    format(folder);
    int clientPort;
    InetSocketAddress controllerAddress;
    try (ServerSocket clients = Ports.reserve(LOOPBACK, port, "--kafka-port");
        ServerSocket controller = Ports.reserve(LOOPBACK, 0, "--kafka-port")) {
      clientPort = clients.getLocalPort();
      controllerAddress = (InetSocketAddress) controller.getLocalSocketAddress();
    }
    properties.putAll(identity(folder, clientPort, controllerAddress.getPort()));
    KafkaNode server = new KafkaNode(new KafkaConfig(properties, false), controllerAddress);
    try {
      server.start();
    } catch (RuntimeException e) {
      server.stop();
      throw new KafkaException("the embedded broker did not start", e);
    }
    return new EmbeddedBroker(server, clientPort);
  }

  /** The overrides with which a broker removes what has expired within this time. */
  public static Map<String, String> cleaningWithin(Duration longest) {
    Map<String, String> overrides = new HashMap<>();
    CLEANING_PAUSES.forEach(
        (name, usual) -> overrides.put(name, Long.toString(Math.min(usual, longest.toMillis()))));
    return overrides;
  }

  /** The value of {@code bootstrap.servers} for this broker. */
  public String address() {
    return LOOPBACK + ":" + port;
  }

  @Override
  public void close() {
    server.stop();
  }

  // A static quorum stores no address, so the folder opens again on other ports.
  private static Map<String, String> identity(Path folder, int clientPort, int controllerPort) {
    String clients = "PLAINTEXT://" + LOOPBACK + ":" + clientPort;
    String controller = LOOPBACK + ":" + controllerPort;
    return Map.of(
        "process.roles",
        "broker,controller",
        "node.id",
        Integer.toString(NODE),
        "log.dirs",
        folder.toString(),
        "listeners",
        clients + "," + CONTROLLER + "://" + controller,
        "advertised.listeners",
        clients,
        "controller.listener.names",
        CONTROLLER,
        "controller.quorum.voters",
        NODE + "@" + controller);
  }

  /** Formats beside the folder and then renames, so that a kill leaves all of it or nothing. */
  private static void format(Path folder) throws IOException {
    if (Files.exists(folder)) {
      return;
    }
    Path draft = Files.createTempDirectory(folder.getParent(), "kafka-new");
    try {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(NODE)
          .setClusterId(Uuid.randomUuid().toString())
          .addDirectory(draft.toString())
          .setMetadataLogDirectory(draft.toString())
          .setControllerListenerName(CONTROLLER)
          .setReleaseVersion(MetadataVersion.latestProduction())
          .run();
    } catch (Exception e) {
      throw new IOException("cannot prepare " + folder + " for Kafka: " + e.getMessage(), e);
    }
    Files.move(draft, folder);
  }
}
