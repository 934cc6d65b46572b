package io.medley.app.evaluate;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.medley.app.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small logs in the forms that people bring, through the command line. */
class FeedbackCasesTest {
  @ParameterizedTest
  @CsvSource({
    "undo-events, 0.5, comedy",
    "future-like-stands, 0.5, comedy",
    "minus-one-unrated, 0.5, comedy",
    "scaled-counts-repel, 0, jazz",
    "impressions-as-interest, 0, jazz"
  })
  void feedbackMeansWhatItSays(String name, double diversity, String genre) throws Exception {
    Path folder = Path.of(getClass().getResource("/feedback-cases/" + name).toURI());

    JsonNode set =
        json(
            "select",
            folder.resolve("items.csv"),
            "--ratings=" + folder.resolve("log.csv"),
            "--user=me",
            "--size=3",
            "--diversity=" + diversity,
            "--format=json");

    assertThat(set.get("items").findValuesAsText("id"))
        .hasSize(3)
        .allMatch(id -> id.startsWith(genre));
  }

  @Test
  void aNewItemIsTriedOnAUserWhomItsLabelSuits() throws Exception {
    Path folder = Path.of(getClass().getResource("/feedback-cases/new-items-never-shown").toURI());

    JsonNode set =
        json(
            "select",
            folder.resolve("items.csv"),
            "--ratings=" + folder.resolve("events.csv"),
            "--user=me",
            "--size=20",
            "--format=json");

    assertThat(set.get("items"))
        .filteredOn(item -> item.at("/because/source").asText().equals("explore"))
        .hasSizeBetween(1, 2)
        .allMatch(item -> item.get("id").asText().startsWith("cookNEW"));
  }

  /** Each user meets twelve of 300 items on one day, so chance alone scores about 0.02. */
  @ParameterizedTest
  @CsvSource({"shuffled, 0, 0.035", "sorted, 0, 0.035", "walked, 0.5, 1"})
  void tiedTimesAreForeseenOnlyWhereTheirOrderIsReal(
      String order, double least, double most, @TempDir Path temp) throws IOException {
    Random random = new Random(1);
    StringBuilder log = new StringBuilder("user,item,date\n");
    for (int user = 0; user < 400; user++) {
      IntStream drawn = random.ints(0, 300).distinct().limit(12);
      List<Integer> items =
          (switch (order) {
                case "sorted" -> drawn.sorted();
                case "walked" ->
                    IntStream.iterate(random.nextInt(300), i -> (i + 127) % 300).limit(12);
                default -> drawn;
              })
              .boxed()
              .toList();
      log.append("u%d,first,2020-01-01\n".formatted(user));
      for (int item : items) {
        log.append("u%d,%d,2020-01-09\n".formatted(user, item));
      }
    }
    Path file = Files.writeString(temp.resolve("log.csv"), log);

    JsonNode result = json("evaluate", file, "--no-plot", "--diversity=0", "--format=json");

    assertThat(result.get("ndcg").asDouble()).isBetween(least, most);
  }

  private static JsonNode json(Object... arguments) throws IOException {
    Cli result = Cli.run(arguments);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return new ObjectMapper().readTree(result.out());
  }
}
