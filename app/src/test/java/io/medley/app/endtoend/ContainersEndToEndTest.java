package io.medley.app.endtoend;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledIf;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.kafka.KafkaContainer;

/** The suite on Apache Kafka and Confluent's Schema Registry, the images of docker-compose.yml. */
@EnabledIf(value = "dockerAnswers", disabledReason = "no Docker engine answers")
class ContainersEndToEndTest extends EndToEndSuite {
  private static Network network;
  private static KafkaContainer kafka;
  private static GenericContainer<?> registry;
  private static Deployment deployment;

  // Testcontainers logs an error when it finds no engine, so it is asked only where one may be.
  static boolean dockerAnswers() {
    Path home = Path.of(System.getProperty("user.home"));
    boolean installed =
        System.getenv("DOCKER_HOST") != null
            || Stream.of(
                    "/var/run/docker.sock", ".docker/run/docker.sock", ".testcontainers.properties")
                .map(home::resolve)
                .anyMatch(Files::exists);
    return installed && DockerClientFactory.instance().isDockerAvailable();
  }

  @BeforeAll
  static void start() throws IOException {
    network = Network.newNetwork();
    kafka =
        new KafkaContainer("apache/kafka:4.1.0").withNetwork(network).withListener("kafka:19092");
    kafka.start();
    registry = new GenericContainer<>("confluentinc/cp-schema-registry:8.0.0");
    registry
        .withNetwork(network)
        .withExposedPorts(8081)
        .withEnv("SCHEMA_REGISTRY_HOST_NAME", "schema-registry")
        .withEnv("SCHEMA_REGISTRY_LISTENERS", "http://0.0.0.0:8081")
        .withEnv("SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS", "PLAINTEXT://kafka:19092")
        .waitingFor(Wait.forHttp("/subjects").withStartupTimeout(Deployment.PATIENCE))
        .start();
    deployment =
        new Deployment(
            "--bootstrap-servers=" + kafka.getBootstrapServers(),
            "--schema-registry-url=http://"
                + registry.getHost()
                + ":"
                + registry.getMappedPort(8081));
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable part : new AutoCloseable[] {deployment, registry, kafka, network}) {
      if (part != null) {
        part.close();
      }
    }
  }

  @Override
  Deployment fixture() {
    return deployment;
  }
}
