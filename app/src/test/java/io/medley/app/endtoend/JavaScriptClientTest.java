package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Test;

class JavaScriptClientTest {
  private static final Path FOLDER =
      Path.of(System.getProperty("medley.root"), "app/src/test/javascript");

  @Test
  void confluentsClientWritesByIdAndByGuidAndDecodesTheSelection() throws Exception {
    Path client = FOLDER.resolve("node_modules/@confluentinc/schemaregistry");
    Prerequisites.program("node", "-e", "require.resolve(process.argv[1])", client.toString());
    Deployment service = Deployment.embedded();
    RawTopics topics = new RawTopics(service);
    String script = FOLDER.resolve("confluent_client.js").toString();

    List<Header> marks = new ArrayList<>();
    for (String line : Prerequisites.execute("", "node", script, service.registry()).split("\n")) {
      JsonNode record = Reply.JSON.readTree(line);
      Header[] headers =
          record.has("mark")
              ? new Header[] {
                new RecordHeader("__value_schema_id", record.get("mark").binaryValue())
              }
              : new Header[0];
      marks.addAll(List.of(headers));
      String topic = record.get("topic").asText();
      topics.send(topic, record.get("key").asText(), record.get("value").binaryValue(), headers);
    }
    Selection published =
        service.awaitSelection("javascript/home", set -> set.getItems().size() == 2);
    List<byte[]> values = topics.values("medley.selections", "javascript/home");
    String framed = Base64.getEncoder().encodeToString(values.get(values.size() - 1));
    String decoded = Prerequisites.execute("", "node", script, service.registry(), framed);

    assertThat(marks).extracting(mark -> mark.value().length).containsExactly(17);
    assertThat(published.getItems())
        .extracting(SelectedItem::getTitle)
        .containsExactlyInAnyOrder("Amélie", "Ran");
    assertThat(RecordJson.read(decoded, Selection.class)).isEqualTo(published);
  }
}
