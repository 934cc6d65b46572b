package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Selection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The suite on the embedded broker and registry, and what only they promise. */
@Tag("long")
class EmbeddedEndToEndTest extends EndToEndSuite {
  @Override
  Deployment fixture() throws IOException {
    return Deployment.embedded();
  }

  @Test
  void everythingSurvivesSigkill() throws IOException {
    Selection before = startFeed("killed");
    Reply.to("PUT", service.registry() + "/config/kept", "{\"compatibility\": \"FULL\"}");
    Reply schemas = Reply.get(service.registry() + "/schemas?deleted=true");

    service.kill();
    service.start();

    assertStillServes("killed", before);
    assertThat(Reply.get(service.registry() + "/schemas?deleted=true")).isEqualTo(schemas);
    assertThat(Reply.get(service.registry() + "/config/kept").text("compatibilityLevel"))
        .isEqualTo("FULL");
  }

  @Test
  void theHealthRoutesSayThatItIsUp() {
    assertThat(Reply.get(service.http() + "/health/live").status()).isEqualTo(200);
    assertThat(Reply.get(service.http() + "/health/ready").status()).isEqualTo(200);
  }

  @Test
  void anotherDeploymentUsesThisClusterAsItsOwnAndLogsNoSecret() throws Exception {
    Path config =
        Files.writeString(
            temp.resolve("guest.properties"),
            """
            topic.prefix=guest
            partitions=1
            max.poll.records=321
            ssl.key.password=hunter2
            basic.auth.user.info=me:hunter2
            custom.plugin.token=hunter2
            sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required \\
              username="me" password="hunter2";
            """);

    try (Deployment guest =
        new Deployment(
            "--verbose",
            "--config=" + config,
            "--bootstrap-servers=" + service.kafka(),
            "--schema-registry-url=" + service.registry().replace("//", "//me:hunter2@"))) {
      guest.medley("load", table(5, 3), "--catalog=visiting", "--config", config);
      guest.medley("feed", "set", "visiting/home", "--config", config);

      assertThat(guest.medley("watch", "--count=1", "--config", config))
          .contains("visiting/home, version 1", "Film ");
      assertThat(service.medley("feed", "list")).doesNotContain("visiting");
      assertThat(guest.terminate()).isZero();
      assertThat(guest.registry()).isEqualTo(service.registry());
      assertThat(guest.dataDir().resolve("kafka")).doesNotExist();
      assertThat(guest.log()).contains("max.poll.records = 321").doesNotContain("hunter2");
    }
  }
}
