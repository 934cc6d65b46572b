package io.medley.app.endtoend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.app.Cli;
import io.medley.schemas.SelectedItem;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeadLettersCommandTest {
  private Deployment service;
  private RawTopics topics;

  @BeforeEach
  void findTheService() throws IOException {
    service = Deployment.embedded();
    topics = new RawTopics(service);
  }

  @Test
  void aReplayBringsBackWhatWasRefusedButNeverUndoesALaterWrite() throws Exception {
    service.medley("feed", "set", "replay/home", "--diversity=0");
    send("replay/first", "{\"features\": [1, 2]}");
    service.awaitSelection("replay/home", set -> set.getCatalogSize() == 1);
    send("replay/wide", "{\"title\": \"Wide\", \"features\": [1, 2, 3]}");
    send("replay/gone", "{\"title\": \"Gone\", \"features\": [3, 2, 1]}");
    assertThat(awaitLetters("replay/", 2)).allMatch(line -> line.contains("3 features"));
    topics.send("medley.items", "replay/gone", null);
    topics.send("medley.items", "replay/first", null);
    service.awaitSelection("replay/home", set -> set.getCatalogSize() == 0);

    assertThat(service.medley("dead-letters", "replay", "--key=replay/", "--dry-run"))
        .containsPattern("would replay \\d+:\\d+ 'replay/wide'")
        .contains("nothing was sent");
    assertThat(service.medley("dead-letters", "replay", "--key=replay/"))
        .contains("'replay/gone': its key was deleted later", "replayed 1, skipped 1");

    assertThat(service.awaitSelection("replay/home", set -> set.getCatalogSize() > 0).getItems())
        .extracting(SelectedItem::getTitle)
        .containsExactly("Wide");
    assertThat(service.medley("dead-letters", "replay", "--key=replay/"))
        .contains("sent again already", "replayed 0, skipped 2");
    assertThat(topics.values("medley.items", "replay/wide")).hasSize(2);
  }

  @Test
  void aLetterIsListedAsTextAndFoundByItsId() throws Exception {
    send("listed/\u001b[2J", "not JSON");
    String line = awaitLetters("listed/", 1).get(0);
    String id = line.split(" ")[0];

    JsonNode json =
        Reply.JSON.readTree(service.medley("dead-letters", "list", id, "--format=json"));

    assertThat(line).contains("medley.items", "'listed/<U+001B>[2J'").doesNotContain("\u001b");
    assertThat(json.path("key").asText()).isEqualTo("listed/\u001b[2J");
    assertThat(json.path("value").binaryValue()).asString(UTF_8).isEqualTo("not JSON");
    assertThat(service.attempt("dead-letters", "replay", id, "9:9").err()).contains("'9:9'");
  }

  @ParameterizedTest
  @CsvSource({"replay, --all", "list --dry-run, replay", "--last=0, 1 or more", "resend, resend"})
  void badUsageIsRefusedBeforeAnythingIsSent(String args, String hint) {
    Cli refused = service.attempt((Object[]) ("dead-letters " + args).split(" "));

    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains(hint);
  }

  private void send(String key, String json) throws Exception {
    topics.send("medley.items", key, json.getBytes(UTF_8));
  }

  private List<String> awaitLetters(String prefix, int count) {
    return await()
        .atMost(Deployment.PATIENCE)
        .until(
            () -> service.medley("dead-letters", "--key", prefix).lines().toList(),
            lines -> lines.size() == count);
  }
}
