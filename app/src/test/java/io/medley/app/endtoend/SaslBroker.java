package io.medley.app.endtoend;

import io.medley.server.http.Ports;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A broker in this process, whose only listener for clients is SASL_SSL. */
final class SaslBroker implements AutoCloseable {
  private static final String STORE_PASSWORD = "store-hunter2";

  private final Path keyStore;
  private final String mechanism;
  private final String clients;
  private final KafkaRaftServer server;

  /** Takes the properties with which the broker checks logins by this mechanism. */
  SaslBroker(Path folder, String mechanism, Map<String, String> login) throws Exception {
    this.mechanism = mechanism;
    keyStore = folder.resolve("store.p12");
    makeKeyStore();
    String logs = folder.resolve("kafka").toString();
    format(logs);
    String controller;
    String brokers;
    try (ServerSocket first = Ports.reserve(Ports.LOOPBACK, 0, "");
        ServerSocket second = Ports.reserve(Ports.LOOPBACK, 0, "");
        ServerSocket third = Ports.reserve(Ports.LOOPBACK, 0, "")) {
      clients = Ports.LOOPBACK + ":" + first.getLocalPort();
      controller = Ports.LOOPBACK + ":" + second.getLocalPort();
      brokers = Ports.LOOPBACK + ":" + third.getLocalPort();
    }
    Map<String, String> properties = new HashMap<>(login);
    properties.put("process.roles", "broker,controller");
    properties.put("node.id", "1");
    properties.put("log.dirs", logs);
    properties.put(
        "listeners",
        "SASL_SSL://%s,CONTROLLER://%s,BROKERS://%s".formatted(clients, controller, brokers));
    properties.put(
        "listener.security.protocol.map",
        "SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT,BROKERS:PLAINTEXT");
    properties.put("controller.listener.names", "CONTROLLER");
    properties.put("controller.quorum.voters", "1@" + controller);
    properties.put("inter.broker.listener.name", "BROKERS");
    properties.put("sasl.enabled.mechanisms", mechanism);
    properties.put("ssl.keystore.location", keyStore.toString());
    properties.put("ssl.keystore.password", STORE_PASSWORD);
    for (String topic : new String[] {"offsets.topic", "transaction.state.log"}) {
      properties.put(topic + ".replication.factor", "1");
      properties.put(topic + ".num.partitions", "1");
    }
    properties.put("transaction.state.log.min.isr", "1");
    properties.put("group.initial.rebalance.delay.ms", "0");
    server = new KafkaRaftServer(new KafkaConfig(properties, false), Time.SYSTEM);
    server.startup();
  }

  /** What Medley needs to reach this broker, but for its login. */
  String clientProperties() {
    return """
        topic.prefix=secured
        partitions=1
        bootstrap.servers=%s
        security.protocol=SASL_SSL
        sasl.mechanism=%s
        ssl.truststore.location=%s
        ssl.truststore.password=%s
        """
        .formatted(clients, mechanism, keyStore, STORE_PASSWORD);
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }

  private void makeKeyStore() throws Exception {
    Prerequisites.execute(
        "",
        Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
        "-genkeypair",
        "-keyalg",
        "EC",
        "-dname",
        "CN=test",
        "-ext",
        "san=ip:127.0.0.1",
        "-storepass",
        STORE_PASSWORD,
        "-keystore",
        keyStore.toString());
  }

  private static void format(String logs) throws Exception {
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream()))
        .setNodeId(1)
        .setClusterId(Uuid.randomUuid().toString())
        .addDirectory(logs)
        .setMetadataLogDirectory(logs)
        .setControllerListenerName("CONTROLLER")
        .setReleaseVersion(MetadataVersion.latestProduction())
        .run();
  }
}
