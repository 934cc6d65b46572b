package io.medley.server.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  @TempDir Path temp;

  @Test
  void optionsOverrideVariablesWhichOverrideTheFile() throws IOException {
    Settings settings =
        load(
                "\uFEFFkafka.port=1\nregistry.port=1\nhttp.port=1\ntopic.prefix=file",
                Map.of(
                    "MEDLEY_REGISTRY_PORT",
                    "2",
                    "MEDLEY_HTTP_PORT",
                    "2",
                    "MEDLEY_TOPIC_PREFIX",
                    ""))
            .with(Settings.HTTP_PORT, 3);

    assertThat(settings.port(Settings.KAFKA_PORT)).isEqualTo(1);
    assertThat(settings.port(Settings.REGISTRY_PORT)).isEqualTo(2);
    assertThat(settings.port(Settings.HTTP_PORT)).isEqualTo(3);
    assertThat(settings.topics().items()).isEqualTo("medley.items");
  }

  @Test
  void kafkasPropertiesReachTheClientsTheyAreMeantFor() throws IOException {
    Settings settings =
        load(
            """
            security.protocol=SSL
            producer.linger.ms=7
            group.instance.id=first
            topic.segment.ms=600000
            broker.num.io.threads=2
            custom.my.plugin=on
            """,
            Map.of());

    assertThat(settings.client("producer"))
        .containsEntry("security.protocol", "SSL")
        .containsEntry("linger.ms", "7")
        .containsEntry("my.plugin", "on");
    assertThat(settings.client("consumer")).doesNotContainKeys("linger.ms", "group.instance.id");
    assertThat(settings.passedThrough()).containsKeys("group.instance.id", "topic.segment.ms");
    assertThat(settings.broker()).isEqualTo(Map.of("num.io.threads", "2"));
  }

  @Test
  void aConfigProviderFillsInTheRegistrysPassword() throws IOException {
    Path secrets = Files.writeString(temp.resolve("secrets"), "login=me:hunter2");

    Settings settings =
        load(
            """
            config.providers=file
            config.providers.file.class=org.apache.kafka.common.config.provider.FileConfigProvider
            basic.auth.user.info=${file:%s:login}
            """
                .formatted(secrets),
            Map.of());

    assertThat(settings.text("basic.auth.user.info")).isEqualTo("me:hunter2");
  }

  @ParameterizedTest
  @CsvSource({
    "bootstrap.server, bootstrap.servers",
    "Schema_Registry_URL, schema.registry.url",
    "consumer.max.pol.records, consumer.max.poll.records",
    "broker.num.io.thread, broker.num.io.threads",
    "topic.prefx, topic.prefix"
  })
  void aMistypedNameGetsASuggestion(String typed, String meant) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> load(typed + "=1", Map.of()))
        .withMessageContaining(typed)
        .withMessageContaining("did you mean " + meant + "?");
  }

  @Test
  void aMistypedVariableIsRefusedButOtherProgramsVariablesAreNot() throws IOException {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> load("", Map.of("MEDLEY_BOOTSTRAP_SERVER", "a:1")))
        .withMessageContaining("did you mean MEDLEY_BOOTSTRAP_SERVERS?");

    Settings settings =
        load(
            "",
            Map.of(
                "MEDLEY_HOME",
                "/opt",
                "MEDLEY_SERVICE_PORT",
                "80",
                "MEDLEY_HTTP_PORT",
                "tcp://pod:80"));

    assertThat(settings.port(Settings.HTTP_PORT)).isEqualTo(8080);
    assertThat(settings.passedThrough()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ssl.key.pasword=hunter2",
        "ssl.key.password=\nhunter2",
        "sasl.jaas.config=some.LoginModule required password=my hunter2;"
      })
  void aComplaintNeverRepeatsASecret(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> load(text, Map.of()))
        .withMessageNotContaining("hunter2")
        .withNoCause();
  }

  @Test
  void aBadValueIsNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> load("http.port=80800", Map.of()).port(Settings.HTTP_PORT))
        .withMessage("http.port must be a port from 0 to 65535, not '80800'");
  }

  private Settings load(String text, Map<String, String> variables) throws IOException {
    return Settings.load(Files.writeString(temp.resolve("medley.properties"), text), variables);
  }
}
