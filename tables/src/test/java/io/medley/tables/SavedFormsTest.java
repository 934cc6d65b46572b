package io.medley.tables;

import static io.medley.tables.Bytes.utf8;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.medley.schemas.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One table, saved in many ways, always gives the same items. */
class SavedFormsTest {
  private static final String CLEAN =
      """
      id,title,genres,score,f0,f1
      007,Amélie,Comedy|Romance,1234.5,0.5,-1.25
      2,"Up, ""Up"" and Away",Comedy,,1.125,2
      x,Dawn,(no genres listed),3,0,0.001
      """;
  private static final String SEMICOLONS =
      """
      id;title;genres;score;f0;f1
      007;Amélie;Comedy|Romance;1.234,5;0,5;-1,25
      2;Up, "Up" and Away;Comedy;;1,125;2
      x;Dawn;;3;0;1,0E-03
      """;
  private static final String JSON_LINES =
      """
      {"id": "007", "title": "Amélie", "labels": ["Comedy", "Romance"], "features": [0.5, -1.25], \
      "score": 1234.5}
      {"features": [1.125, 2], "id": 2, "title": "Up, \\"Up\\" and Away", "labels": "Comedy"}
      {"id": "x", "title": "Dawn", "labels": null, "features": [0, 1e-3], "score": "3"}
      """;

  @TempDir Path folder;

  static Stream<Arguments> forms() throws IOException {
    String tabs = SEMICOLONS.replace(';', '\t');
    String vectors =
        """
        id,title,genres,score,embedding
        007,Amélie,"['Comedy', 'Romance']",1234.5,%s
        2,"Up, ""Up"" and Away",['Comedy'],NA,%s
        x,Dawn,[],3,%s
        """;
    return Stream.of(
        form("clean", CLEAN),
        form("byte-order mark", "\uFEFF" + CLEAN),
        arguments("UTF-16 with tabs", ("\uFEFF" + tabs).getBytes(UTF_16LE)),
        arguments("UTF-16 without a mark", CLEAN.getBytes(UTF_16BE)),
        arguments("UTF-32", ("\uFEFF" + CLEAN).getBytes("UTF-32LE")),
        arguments("Windows-1252", CLEAN.getBytes("windows-1252")),
        arguments("gzip", Bytes.gzip(utf8(CLEAN))),
        arguments("zip", Bytes.zip(Map.of("export/films.csv", utf8(CLEAN)))),
        form("decomposed accents", Normalizer.normalize(CLEAN, Normalizer.Form.NFD)),
        form("CRLF", CLEAN.replace("\n", "\r\n")),
        form("CR, and none at the end", CLEAN.strip().replace("\n", "\r")),
        form("empty rows", CLEAN.replace("\n", "\n\n,,,,,\n  \n")),
        form("a title", "Films, by title\nTitle,An export\n\n" + CLEAN),
        form("comments in a fence", "```csv\n" + CLEAN.replace("\nx,", "\n# a, b\nx,") + "```"),
        form("joined files", CLEAN.replace("\nx,", "\nid,title,genres,score,f0,f1\nx,")),
        form("trailing separators", CLEAN.replace("\n", ",\n")),
        form("spaces", CLEAN.replace(",Comedy", " , Comedy ").replace("2,\"", "2, \"")),
        form("header spelling", CLEAN.replace("id,title,genres", "Movie ID, TITLE ,Genre")),
        form("a missing value for no labels", CLEAN.replace("(no genres listed)", "NULL")),
        form("label case", CLEAN.replace("Comedy|Romance", "Comedy| Romance|COMEDY")),
        form("labels with commas", CLEAN.replace("Comedy|Romance", "\"Comedy, Romance\"")),
        form("typeset numbers", CLEAN.replace("-1", "−1").replace("1234.5", "\"1,234.5\"")),
        form("decimal commas", SEMICOLONS),
        form("Excel's separator line", "sep=;\n" + SEMICOLONS),
        form("vectors", vectors.formatted("\"[0.5, -1.25]\"", "\"[1.125,2]\"", "\"[0, 1e-3]\"")),
        form("bare vectors", vectors.formatted("[0.5, -1.25]", "1.125|2", "0 0.001")),
        form("NumPy", vectors.formatted("\"[ 0.5\n -1.25]\"", "[1.125 2.]", "\"[0; 0,001]\"")),
        form("JSON Lines", JSON_LINES),
        form("commented JSON Lines", "// export\n" + JSON_LINES),
        form("JSON array", "[\n" + JSON_LINES.strip().replace("\n", ",") + "]"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void givesTheSameItems(String name, byte[] content) throws IOException {
    assertThat(Loaded.from(Files.write(folder.resolve("films"), content)).items())
        .containsExactly(
            Map.entry("007", item("Amélie", List.of("Comedy", "Romance"), 1234.5, 0.5f, -1.25f)),
            Map.entry("2", item("Up, \"Up\" and Away", List.of("Comedy"), null, 1.125f, 2f)),
            Map.entry("x", item("Dawn", List.of(), 3.0, 0f, 0.001f)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void whenDamagedIsReadOrRefusedAsBadInput(String name, byte[] content) throws IOException {
    Random random = new Random(name.hashCode());
    byte[] marks = utf8("\",;|\n[]{}0.-e#\0 ");
    for (int round = 0; round < 25; round++) {
      byte[] damaged = content.clone();
      for (int edits = 1 + random.nextInt(6); edits > 0; edits--) {
        damaged[random.nextInt(damaged.length)] =
            random.nextInt(5) == 0 ? (byte) random.nextInt() : marks[random.nextInt(marks.length)];
      }
      Path file = Files.write(folder.resolve("films"), damaged);
      try {
        Loaded loaded = Loaded.from(file, "--skip-bad-rows");
        assertThat(loaded.items()).hasSize((int) loaded.tally().count());
        assertThat(loaded.items().values().stream().map(i -> i.getFeatures().size()).distinct())
            .hasSize(1);
      } catch (IllegalArgumentException refusal) {
        assertThat(refusal).hasMessageContaining(file.toString());
      }
    }
  }

  @Test
  void aGuessedCodePageIsSaidWithAnExample() throws IOException {
    Path file = Files.write(folder.resolve("films.csv"), CLEAN.getBytes("windows-1252"));

    assertThat(Loaded.from(file).tally().warnings())
        .singleElement()
        .asString()
        .contains("line 2", "windows-1252", "'Amélie'", "--encoding");
  }

  @Test
  void aCodePageThatCannotBeToldMustBeNamed() throws IOException {
    byte[] russian = CLEAN.replace("Amélie", "Амели").getBytes("windows-1251");
    Path file = Files.write(folder.resolve("films.csv"), russian);

    assertThat(Loaded.from(file, "--encoding=windows-1251").item("007").getTitle())
        .isEqualTo("Амели");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Loaded.from(file))
        .withMessageContainingAll("line 2", "--encoding");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "windows-1252", "UTF-16LE"})
  void theOnlyAccentMayComeOnTheLastLine(String encoding) throws IOException {
    String rows =
        IntStream.range(0, 3_000)
            .mapToObj("%d,The best of the rest in the west\n"::formatted)
            .collect(Collectors.joining());
    Path file =
        Files.write(
            folder.resolve("films.csv"), ("id,title\n" + rows + "z,Crème").getBytes(encoding));

    assertThat(Loaded.from(file).item("z").getTitle()).isEqualTo("Crème");
  }

  private static Arguments form(String name, String text) {
    return arguments(name, utf8(text));
  }

  private static Item item(String title, List<String> labels, Double score, Float... features) {
    return new Item(
        title,
        labels,
        List.of(features),
        score,
        null,
        null,
        null,
        null,
        null,
        true,
        null,
        Map.of());
  }
}
