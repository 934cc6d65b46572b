package io.medley.app.client;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.medley.schemas.Impression;
import io.medley.schemas.Records;
import io.medley.server.transport.Call;
import io.medley.solvers.personal.shown.ShownList;
import io.medley.topology.plan.ErasurePage.Erasure;
import io.medley.topology.plan.ErasurePage.Origin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The files of an export's folder. */
final class ExportFiles {
  static final int FORMAT = 1;
  static final String MANIFEST = "medley-export.json";
  static final String DEFINITIONS = "catalog.json";
  static final String ITEMS = "items.jsonl";
  static final String VECTORS = "vectors.jsonl";
  static final String FEEDBACK = "feedback.jsonl";
  static final String IMPRESSIONS = "impressions.jsonl";
  static final String MERGES = "merges.jsonl";
  static final String ERASURES = "erasures.jsonl";

  /**
   * What marks a folder as an export.
   *
   * @param rows by file; null until all files are whole
   * @param learnsDespiteText whether the items have descriptions that the service does not embed
   */
  record Manifest(
      int format, String exportedAt, @Nullable Map<String, Long> rows, boolean learnsDespiteText) {
    static Manifest of(Path folder) throws IOException {
      Path file = folder.resolve(MANIFEST);
      try {
        JsonNode json = Call.JSON.readTree(Files.readAllBytes(file));
        if (json.path("format").asInt() > FORMAT) {
          throw new IllegalArgumentException(
              folder + " is an export of a later release; use that release");
        }
        // A kill may have left the file empty.
        return json.isObject()
            ? Call.JSON.treeToValue(json, Manifest.class)
            : new Manifest(FORMAT, "", null, false);
      } catch (JsonProcessingException e) {
        throw new IllegalArgumentException(file + " is damaged: " + e.getOriginalMessage(), e);
      }
    }
  }

  /** A row of {@link #ERASURES}. Digests are hex, since most readers of JSON would round them. */
  record ErasureRow(
      @JsonProperty(required = true) Origin origin,
      @JsonProperty(required = true) String user,
      @JsonProperty(required = true) long timestamp,
      @JsonProperty(required = true) List<String> events) {
    static ErasureRow of(Origin origin, Erasure erasure) {
      return new ErasureRow(
          origin,
          erasure.user(),
          erasure.timestamp(),
          erasure.events().stream().map(HexFormat.of()::toHexDigits).toList());
    }

    Erasure erasure() {
      return new Erasure(
          user, timestamp, events.stream().map(HexFormat::fromHexDigitsToLong).toList());
    }
  }

  /**
   * A row of {@link #IMPRESSIONS}.
   *
   * @param timestamp the time that the service took it for
   * @param stated its {@link ShownList#statedTime}, if that is another
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record ImpressionRow(
      @JsonSetter(nulls = Nulls.FAIL) String user,
      @JsonSetter(nulls = Nulls.FAIL, contentNulls = Nulls.FAIL) List<String> items,
      @Nullable String selection,
      @Nullable String feed,
      @JsonProperty(required = true) long timestamp,
      @Nullable Long stated) {
    static ImpressionRow of(String user, ShownList list) {
      Long stated = list.statedTime() == list.time() ? null : list.statedTime();
      return new ImpressionRow(
          user, list.items(), list.selection(), list.feed(), list.time(), stated);
    }

    Impression impression() {
      Impression impression = Records.withDefaults(Impression.class);
      impression.setItems(items);
      impression.setSelection(selection);
      impression.setFeed(feed);
      impression.setTimestamp(stated == null ? timestamp : stated);
      return impression;
    }
  }

  private ExportFiles() {}
}
