package io.medley.app.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.medley.schemas.Feed;
import io.medley.server.settings.Settings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ClientTest {
  @Test
  void theServicesOwnSettingsLeadAClientToIt() {
    Settings settings =
        Client.withEmbeddedAddresses(Settings.defaults().with(Settings.KAFKA_PORT, 19092));

    assertThat(settings.text(Settings.BOOTSTRAP_SERVERS)).isEqualTo("127.0.0.1:19092");
    assertThat(settings.text(Settings.REGISTRY_URL)).isEqualTo("http://127.0.0.1:8081");
  }

  @Test
  void anotherClusterIsNeverPairedWithTheLocalRegistry() {
    Settings remote = Settings.defaults().with(Settings.BOOTSTRAP_SERVERS, "kafka.invalid:9092");

    assertThatIllegalArgumentException()
        .isThrownBy(() -> Client.withEmbeddedAddresses(remote))
        .withMessageContaining("--schema-registry-url");
  }

  @Test
  void aFeedIsListedAsTheOptionsThatMakeIt() {
    Feed feed =
        Feed.newBuilder()
            .setLimits(Map.of("*", 3))
            .setOnly(List.of("Children's"))
            .setRefine(false)
            .setMinGain(0.5)
            .build();

    assertThat(ShellLine.ofFeed("films/home", feed))
        .isEqualTo(
            "films/home --size 10 --limit '*=3' --only 'Children'\\''s' --no-refine --min-gain 0.5");
  }
}
