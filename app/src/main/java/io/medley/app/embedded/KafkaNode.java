package io.medley.app.embedded;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.Server;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.KRaftMetadataCache;
import org.apache.kafka.server.ServerSocketFactory;
import org.slf4j.LoggerFactory;

/**
 * Kafka's controller and broker, with the broker held back until the controller has given up on the
 * last one.
 *
 * <p>{@link KafkaRaftServer} starts them together. After a kill, its broker takes itself for the
 * leader, resumes the commits that were under way, and then loses its partitions as the old session
 * ends. A commit that finds no leader is called complete without its markers, and readers of
 * committed records wait for ever.
 */
final class KafkaNode {
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(2);
  private static final long PAUSE_MILLIS = 10;

  private final int id;
  private final ControllerServer controller;
  private final BrokerServer broker;

  KafkaNode(KafkaConfig config, InetSocketAddress controllerAddress) {
    id = config.nodeId();
    var stored =
        KafkaRaftServer.initializeLogDirs(config, LoggerFactory.getLogger(Server.class), "");
    SharedServer shared =
        new SharedServer(
            config,
            stored._1(),
            Time.SYSTEM,
            Server.initializeMetrics(config, Time.SYSTEM, stored._1().clusterId().orElseThrow()),
            CompletableFuture.completedFuture(Map.of(id, controllerAddress)),
            List.of(),
            new StandardFaultHandlerFactory(),
            ServerSocketFactory.INSTANCE);
    broker = new BrokerServer(shared);
    controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
  }

  /** Returns when the broker serves. */
  void start() {
    controller.startup();
    awaitEndOfLastSession();
    broker.startup();
  }

  void stop() {
    broker.shutdown();
    controller.shutdown();
    broker.awaitShutdown();
    controller.awaitShutdown();
  }

  private void awaitEndOfLastSession() {
    KRaftMetadataCache metadata = controller.metadataCache();
    long deadline = System.nanoTime() + LONGEST_WAIT.toNanos();
    // The image is empty until the controller has read all of its log.
    while (metadata.currentImage().isEmpty() || metadata.hasAliveBroker(id)) {
      if (System.nanoTime() - deadline > 0) {
        throw new KafkaException("the session of the last broker did not end");
      }
      Time.SYSTEM.sleep(PAUSE_MILLIS);
    }
  }
}
