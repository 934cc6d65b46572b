package io.medley.app.endtoend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.medley.schemas.SelectedItem;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class SourceEndToEndTest {
  private static final String TOPIC = "db.public.products";
  private static final String ROW =
      "{\"op\":\"c\",\"after\":{\"id\":%d,\"name\":\"P\",\"embedding\":%s}}";

  @Test
  void aTopicThatAppearsLateFeedsTheCatalogueAndLaterASecondOne(@TempDir Path folder)
      throws Exception {
    Path config =
        Files.writeString(folder.resolve("medley.properties"), "source.shop.topic=" + TOPIC);
    try (Deployment service = new Deployment("--config", config.toString())) {
      assertThat(service.log()).contains("The topic " + TOPIC + " of source shop does not exist");
      service.medley("feed", "set", "shop/top", "--size", 2);
      RawTopics topics = new RawTopics(service);
      topics.create(TOPIC, 3);

      topics.send(TOPIC, "{\"id\":1}", ROW.formatted(1, "[1.0,0.0]").getBytes(UTF_8));
      topics.send(TOPIC, "{\"id\":2}", ROW.formatted(2, "[0.0,1.0]").getBytes(UTF_8));
      service.awaitSelection("shop/top", set -> set.getItems().size() == 2);
      topics.send(TOPIC, "{\"id\":3}", "not JSON".getBytes(UTF_8));
      topics.send(TOPIC, "{\"id\":1}", null);
      service.awaitSelection(
          "shop/top",
          set -> set.getItems().stream().map(SelectedItem::getId).toList().equals(List.of("2")));

      assertThat(service.log())
          .contains("source shop (the topic " + TOPIC + "): id = id; title = name");
      await()
          .atMost(Deployment.PATIENCE)
          .until(() -> service.medley("dead-letters").contains("bad JSON"));
      try (var metrics = URI.create(service.http() + "/metrics").toURL().openStream()) {
        assertThat(new String(metrics.readAllBytes(), UTF_8))
            .contains("medley_lag_records{topic=\"" + TOPIC + "\"}")
            .contains("medley_dead_letters_total{topic=\"" + TOPIC + "\"} 1");
      }

      service.kill();
      Files.writeString(config, "\nsource.second.topic=" + TOPIC, StandardOpenOption.APPEND);
      service.start();
      service.medley("feed", "set", "second/top", "--size", 3);
      new RawTopics(service)
          .send(TOPIC, "{\"id\":4}", ROW.formatted(4, "[1.0,1.0]").getBytes(UTF_8));
      service.awaitSelection(
          "second/top",
          set ->
              set.getItems().stream()
                  .map(SelectedItem::getId)
                  .sorted()
                  .toList()
                  .equals(List.of("2", "4")));
    }
  }
}
