package io.medley.app.client;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.app.select.FeedFlag;
import io.medley.app.select.FeedOptions;
import io.medley.app.select.SelectionOptions;
import io.medley.schemas.Durations;
import io.medley.schemas.Feed;
import io.medley.schemas.Records;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.OpenApi;
import io.medley.server.transport.Call;
import io.medley.solvers.OptionKey;
import io.medley.solvers.OptionKeys;
import io.medley.solvers.Options;
import io.medley.topology.Conversions;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** The flag, the record, the library and the API's description agree on every option. */
class OptionsAgreeTest {
  private static final Map<String, String> NAMES =
      Map.of(
          "objective",
          "log-det",
          "similarity",
          "exp-distance",
          "algorithm",
          "greedy",
          "where",
          "true",
          "boost",
          "2",
          "rankBy",
          "newest",
          "halfLife",
          "3d",
          "repeatAfter",
          "7d");

  static List<OptionKey<?>> options() {
    return OptionKeys.all();
  }

  @Test
  void everyFieldOfAFeedHasOneFlagAndEveryFlagAField() {
    CommandLine command =
        new CommandLine(new SelectionOptions()).addMixin("live", new FeedOptions());

    assertThat(command.getCommandSpec().optionsMap().keySet())
        .containsExactlyInAnyOrderElementsOf(
            Feed.getClassSchema().getFields().stream()
                .map(Schema.Field::name)
                .map(FeedFlag::nameOf)
                .toList());
    assertThat(command.getUsageMessage().replaceAll("\\s+", " "))
        .contains("--size=N The most items in the set (default: 10).", "0.01 is 1% ", "log-det");
  }

  @ParameterizedTest
  @MethodSource("options")
  void theDefaultIsTheSameEverywhere(OptionKey<?> key) throws IOException {
    JsonNode library = json(Options.builder().build().get(key));
    JsonNode described =
        Call.JSON.readTree(OpenApi.document()).at("/components/schemas/Feed/properties/" + key);

    assertThat(field(Records.withDefaults(Feed.class), key)).isEqualTo(library);
    assertThat(field(new SelectionOptions().toFeed(), key)).isEqualTo(library);
    assertThat(described.get("default")).isEqualTo(library);
    assertThat(described.path("description").asText()).isNotBlank();
  }

  @ParameterizedTest
  @MethodSource("options")
  void aValueGoesFromTheFlagThroughTheRecordToTheLibraryAndBack(OptionKey<?> key)
      throws IOException {
    List<String> words = new ArrayList<>(List.of(FeedFlag.nameOf(key.name())));
    if (!(key.defaultValue() instanceof Boolean)) {
      words.add(example(key));
    }
    SelectionOptions flags = new SelectionOptions();
    FeedOptions live = new FeedOptions();
    new CommandLine(flags).addMixin("live", live).parseArgs(words.toArray(String[]::new));

    Feed feed = RecordJson.read(RecordJson.write(live.applyTo(flags.toFeed())), Feed.class);
    Options options = Conversions.options(feed).toBuilder().build();

    assertThat(json(options.get(key)))
        .isEqualTo(field(feed, key))
        .isNotEqualTo(json(key.defaultValue()));
    assertThat(ShellLine.ofFeed("c/f", feed)).endsWith(String.join(" ", words));
  }

  private static String example(OptionKey<?> key) {
    String type = Feed.getClassSchema().getField(key.name()).schema().toString();
    if (key.defaultValue() instanceof Map) {
      return "a=3";
    } else if (key.defaultValue() instanceof Set || type.contains("string")) {
      return NAMES.getOrDefault(key.name(), "a");
    }
    return type.contains("double") ? "0.75" : "3";
  }

  private static JsonNode field(Feed feed, OptionKey<?> key) throws IOException {
    return Call.JSON.readTree(RecordJson.write(feed)).get(key.name());
  }

  private static JsonNode json(Object value) throws IOException {
    return Call.JSON.readTree(
        Call.bytes(value instanceof Duration time ? Durations.format(time) : value));
  }
}
