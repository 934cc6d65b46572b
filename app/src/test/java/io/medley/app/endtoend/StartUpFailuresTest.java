package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.app.Cli;
import io.medley.server.http.Ports;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each of these ends in a short message that says what to do. */
@Timeout(600)
class StartUpFailuresTest {
  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(strings = {"--kafka-port", "--registry-port", "--http-port"})
  void aTakenPortNamesItsOption(String option) throws IOException {
    try (ServerSocket taken = Ports.reserve(Ports.LOOPBACK, 0, option)) {
      Cli failed = run("", option, taken.getLocalPort());

      assertFails(failed, 1, ":" + taken.getLocalPort(), "choose another with " + option);
    }
  }

  @Test
  void aDataFolderThatAnotherProcessHoldsIsRefused() throws IOException {
    assertFails(run("", "--data-dir", Deployment.embedded().dataDir()), 1, "in use", "--data-dir");
  }

  @Test
  void aBrokerThatDoesNotAnswerIsGivenUpOn() throws IOException {
    try (ServerSocket silent = Ports.reserve(Ports.LOOPBACK, 0, "")) {
      String address = "127.0.0.1:" + silent.getLocalPort();
      String settings =
          "connect.timeout=300ms\nbootstrap.servers=%s\nschema.registry.url=http://%<s"
              .formatted(address);

      assertFails(run(settings), 1, "no answer from Kafka at " + address, "--bootstrap-servers");
      assertFails(Cli.run("watch", "--config", config(settings)), 1, "no answer from Kafka");
    }
  }

  @Test
  void aMistypedSettingIsBadInput() throws IOException {
    assertFails(run("solver.thread=2"), 2, "did you mean solver.threads?");
    assertFails(run("partitions=none"), 2, "partitions must be");
  }

  @Test
  void aClusterNeedsItsRegistry() throws IOException {
    assertFails(
        run("", "--bootstrap-servers", Deployment.embedded().kafka()), 2, "schema.registry.url");
  }

  @ParameterizedTest
  @CsvSource({"unsuited, unsuited.selections", "handmade, handmade-items-changelog"})
  void aTopicThatWouldLoseRecordsStopsTheStart(String prefix, String topic) throws Exception {
    Deployment host = Deployment.embedded();
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", host.kafka()))) {
      NewTopic expiring = new NewTopic(topic, 1, (short) 1);
      admin
          .createTopics(
              List.of(
                  expiring.configs(
                      Map.of("cleanup.policy", "delete", "max.message.bytes", "9000000"))))
          .all()
          .get();

      Cli failed =
          run(
              "topic.prefix=" + prefix,
              "--bootstrap-servers",
              host.kafka(),
              "--schema-registry-url",
              host.registry());

      assertFails(failed, 1, topic + " has cleanup.policy=delete", "kafka-configs.sh");
      assertThat(admin.listTopics().names().get()).doesNotContain(prefix + ".items");
    }
  }

  @Test
  void aClientSaysWhenTheServiceHasNeverRunOnTheCluster() throws IOException {
    Cli failed =
        Deployment.embedded().attempt("feed", "list", "--config", config("topic.prefix=never"));

    assertFails(failed, 1, "no topic never.selections", "medley run");
  }

  private Cli run(String settings, Object... options) throws IOException {
    Path config =
        config(
            "kafka.port=0\nregistry.port=0\nhttp.port=0\ndata.dir="
                + temp.resolve("data")
                + "\n"
                + settings);
    return Cli.run(
        Stream.concat(Stream.of("run", "--config", config), Stream.of(options)).toArray());
  }

  private Path config(String text) throws IOException {
    return Files.writeString(temp.resolve("medley.properties"), text);
  }

  private static void assertFails(Cli result, int exitCode, String... words) {
    assertThat(result.err()).contains(words).doesNotContain("Exception").hasSizeLessThan(400);
    assertThat(result.exitCode()).isEqualTo(exitCode);
    assertThat(result.out()).isEmpty();
  }
}
