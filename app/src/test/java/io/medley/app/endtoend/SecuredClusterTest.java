package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.app.Cli;
import io.medley.app.http.Ports;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A broker whose only listener for clients is SASL_SSL. */
@Timeout(600)
@Tag("long")
class SecuredClusterTest {
  private static final String PASSWORD = "login-hunter2";
  private static final String STORE_PASSWORD = "store-hunter2";
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required"
          + " username=\"medley\" password=\"%s\" %s;";

  @TempDir Path temp;
  private KafkaRaftServer broker;

  @Test
  void theServiceAndItsCommandsWorkOverSaslSslAndShowNoSecret() throws Exception {
    String kafka = startBroker();
    String registry = "--schema-registry-url=" + Deployment.embedded().registry();
    Path good = config(kafka, PASSWORD);
    Path table = Files.writeString(temp.resolve("t.csv"), "id,title,f0,f1\n1,Up,1,0\n2,Ran,0,1\n");

    try (Deployment service = new Deployment("--verbose", "--config=" + good, registry)) {
      service.medley("load", table, "--catalog=films", "--config", good);
      service.medley("feed", "set", "films/home", "--diversity=0", "--config", good);

      assertThat(service.medley("watch", "--count=1", "--config", good)).contains("Up", "Ran");
      assertThat(service.medley("dead-letters", "--config", good)).isEmpty();
      assertThat(service.terminate()).isZero();
      assertThat(service.log())
          .contains("security.protocol = SASL_SSL", "Successfully logged in")
          .doesNotContain("hunter2");
    }

    Cli refused =
        Cli.run("feed", "list", "--verbose", "--config", config(kafka, "wrong-hunter2"), registry);
    assertThat(refused.exitCode()).isEqualTo(1);
    assertThat(refused.err()).contains("check the sasl.* and ssl.*").doesNotContain("hunter2");
  }

  @AfterEach
  void stopTheBroker() {
    if (broker != null) {
      broker.shutdown();
      broker.awaitShutdown();
    }
  }

  private Path config(String kafka, String password) throws IOException {
    return Files.writeString(
        Files.createTempFile(temp, "medley", ".properties"),
        """
        topic.prefix=secured
        partitions=1
        bootstrap.servers=%s
        security.protocol=SASL_SSL
        sasl.mechanism=PLAIN
        sasl.jaas.config=%s
        ssl.truststore.location=%s
        ssl.truststore.password=%s
        """
            .formatted(kafka, LOGIN.formatted(password, ""), store(), STORE_PASSWORD));
  }

  private String startBroker() throws Exception {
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
        store());
    String logs = temp.resolve("kafka").toString();
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream()))
        .setNodeId(1)
        .setClusterId(Uuid.randomUuid().toString())
        .addDirectory(logs)
        .setMetadataLogDirectory(logs)
        .setControllerListenerName("CONTROLLER")
        .setReleaseVersion(MetadataVersion.latestProduction())
        .run();
    String clients;
    String controller;
    try (ServerSocket first = Ports.reserve(Ports.LOOPBACK, 0, "");
        ServerSocket second = Ports.reserve(Ports.LOOPBACK, 0, "")) {
      clients = Ports.LOOPBACK + ":" + first.getLocalPort();
      controller = Ports.LOOPBACK + ":" + second.getLocalPort();
    }
    Map<String, String> properties = new HashMap<>();
    properties.put("process.roles", "broker,controller");
    properties.put("node.id", "1");
    properties.put("log.dirs", logs);
    properties.put("listeners", "SASL_SSL://" + clients + ",CONTROLLER://" + controller);
    properties.put("listener.security.protocol.map", "SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT");
    properties.put("controller.listener.names", "CONTROLLER");
    properties.put("controller.quorum.voters", "1@" + controller);
    properties.put("inter.broker.listener.name", "SASL_SSL");
    properties.put("sasl.enabled.mechanisms", "PLAIN");
    properties.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
    properties.put(
        "listener.name.sasl_ssl.plain.sasl.jaas.config",
        LOGIN.formatted(PASSWORD, "user_medley=\"" + PASSWORD + "\""));
    for (String kind : new String[] {"keystore", "truststore"}) {
      properties.put("ssl." + kind + ".location", store());
      properties.put("ssl." + kind + ".password", STORE_PASSWORD);
    }
    for (String topic : new String[] {"offsets.topic", "transaction.state.log"}) {
      properties.put(topic + ".replication.factor", "1");
      properties.put(topic + ".num.partitions", "1");
    }
    properties.put("transaction.state.log.min.isr", "1");
    properties.put("group.initial.rebalance.delay.ms", "0");
    broker = new KafkaRaftServer(new KafkaConfig(properties, false), Time.SYSTEM);
    broker.startup();
    return clients;
  }

  private String store() {
    return temp.resolve("store.p12").toString();
  }
}
