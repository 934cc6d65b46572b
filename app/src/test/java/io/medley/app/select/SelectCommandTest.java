package io.medley.app.select;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.app.Cli;
import io.medley.app.RealData;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelectCommandTest {
  private static final String GREEDY = " --algorithm greedy --no-refine";

  @TempDir Path folder;
  private Path films;

  @BeforeEach
  void writeFilms() throws IOException {
    films =
        Files.writeString(
            folder.resolve("films.csv"),
            """
            id,title,genres,score,cost,url,expiresAt,f0,f1,f2
            001,First,Drama,9,5,/first,,1,0,0
            002,Second,Drama,8,1,,,0,1,0
            003,Third,a=b:c,7,1,,2999-01-01,0,0,1
            004,Fourth,Comedy,2,1,,,1,1,0
            005,Fifth,Comedy,1,1,,,0,1,1
            006,Gone,Comedy,99,1,,2001-01-01,1,0,1
            """);
  }

  @ParameterizedTest
  @CsvSource({
    "movies-25d-3genres.csv, graph-cut --limit *=10 --size 10, 15027.25",
    "movies-25d-3genres.csv, graph-cut --limit *=10 --size 20, 29767.69",
    "movies-25d-3genres.csv, graph-cut --limit *=10 --size 30, 31220.55",
    "movies-25d.csv, graph-cut --limit *=3 --size 20, 148696.13",
    "movies-25d.csv, graph-cut --limit *=3 --size 40, 292854.31",
    "movies-25d.csv, graph-cut --size 20, 149476.5",
    "movies-25d.csv, facility-location --size 20, 8106.63",
    "movies-25d.csv, facility-location --limit *=3 --size 20, 8100.71"
  })
  void greedyReachesTheReferenceValuesOnFilms(String file, String options, double value) {
    Selection selection =
        select(RealData.path(file), "--similarity exp-distance --objective " + options + GREEDY);

    assertThat(selection.getValue()).isCloseTo(value, withinPercentage(0.001));
  }

  @Test
  void refinementBeatsGreedyOnImagesAndCertifiesIt() {
    Selection selection =
        select(
            RealData.path("cifar10-test.zip"),
            "--objective facility-location --only airplane --only automobile --only bird"
                + " --limit *=5 --size 15");

    assertThat(selection.getValue())
        .isGreaterThan(9220)
        .isGreaterThan(0.98 * selection.getUpperBound());
  }

  @Test
  void greedyReachesTheReferenceValuesOnImages() {
    Selection selection =
        select(
            RealData.path("cifar10-test.zip"),
            "--objective facility-location --only airplane --only automobile --only bird"
                + " --limit *=5 --size 15"
                + GREEDY);

    assertThat(ids(selection))
        .hasSize(15)
        .startsWith("airplane/0342.jpg", "airplane/0713.jpg", "bird/0591.jpg");
    assertThat(valueOfFirst(5, selection)).isCloseTo(9162.01, withinPercentage(0.01));
    assertThat(valueOfFirst(10, selection)).isCloseTo(9204.27, withinPercentage(0.01));
    assertThat(selection.getValue()).isCloseTo(9219.74, withinPercentage(0.01));
  }

  @ParameterizedTest
  @CsvSource({
    "--size 2, 001 002",
    "--size 2 --limit Drama=1, 001 003",
    "--size 2 --limit Drama=1 --limit a=b:c=0, 001 004",
    "--size 2 --limit drama=1, 001 003",
    "--size 2 --only Comedy, 004 005",
    "--size 2 --at-least Comedy=1, 001 004",
    "--size 2 --pin 005 --exclude 001, 002 005",
    "--size 2 --budget 2, 002 003"
  })
  void controlsShapeTheSet(String options, String expected) {
    assertThat(ids(select(films, "--diversity 0 " + options)))
        .containsExactlyInAnyOrder(expected.split(" "));
  }

  @Test
  void thePreviousSetSteadiesTheNext() throws IOException {
    String first = run(films, "--size 2 --only Comedy --format json").out();
    // As PowerShell redirects it.
    Path previous = Files.writeString(folder.resolve("last.json"), first, UTF_16);
    String again = "--size 2 --diversity 0 --previous " + previous;

    assertThat(ids(select(films, again + " --max-changes 1"))).containsOnly("001", "004");
    assertThat(ids(select(films, again + " --min-gain 1000"))).containsOnly("004", "005");
    assertThat(ids(select(films, again))).containsOnly("001", "002");
  }

  @Test
  void aSmallAudienceLimitMakesTheValueAnEstimate() {
    assertThat(select(films, "--objective graph-cut").getExact()).isTrue();
    assertThat(select(films, "--objective graph-cut --audience-limit 3").getExact()).isFalse();
  }

  @Test
  void theGuessGoesToStandardErrorAndTheSetToStandardOutput() {
    Cli result = run(films, "--size 1 --diversity 0");

    assertThat(result.err()).contains("labels = genres", "features = f0, f1, f2");
    assertThat(result.out()).contains("001  First  Drama").doesNotContain("features");
    assertThat(select(films, "--size 1 --diversity 0").getItems().get(0).getUrl())
        .isEqualTo("/first");
  }

  @Test
  void controlsThatMatchNothingAreWarnedOf() {
    String options = "--limit Dramma=1 --limit studio:*=1 --only Comdy --only Drama --exclude 1";

    assertThat(select(films, options).getWarnings())
        .satisfiesExactly(
            w -> assertThat(w).contains("--limit 'Dramma'", "nearest is 'Drama'"),
            w -> assertThat(w).contains("--limit 'studio:*'"),
            w -> assertThat(w).contains("--only 'Comdy'", "nearest is 'Comedy'"),
            w -> assertThat(w).contains("--exclude '1'"));
    assertThat(run(films, options + " --format csv").err()).contains("nearest is 'Drama'");
  }

  @ParameterizedTest
  @CsvSource({
    "--limit Drama, --limit takes a label and a count",
    "--limit Drama=1 --limit Drama=2, both 1 and 2",
    "--at-least Comdy=1 --pin 7, nearest is 'Comedy'",
    "--pin 7, '7'",
    "--size 0, size must be",
    "--audience-limit 0, --audience-limit must be",
    "--objective cut, graph-cut",
    "--format xml, json or csv",
    "--previous absent.json, no such file",
    "--id-column ref, 'the columns are id, title'",
    "--feature-columns none, have no features"
  })
  void badUsageExitsWithTwoAndSaysWhy(String options, String message) {
    Cli result = run(films, options);

    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains(message);
    assertThat(result.out()).isEmpty();
  }

  @Test
  void ratingsAloneGiveThePopularItemsOrOneUsersOwn(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("clicks.csv"),
            "user,item\n1,a\n2,a\n3,a\n4,b\n4,c\n5,b\n5,c\n6,b\n7,a\n");

    assertThat(Cli.run("select", file, "--size=1", "--format=csv").out()).contains(",a,");
    assertThat(Cli.run("select", file, "--size=1", "--format=csv", "--user=6").out())
        .contains(",c,");
    Cli unknown = Cli.run("select", file, "--size=1", "--format=csv", "--user=nobody");
    assertThat(unknown.out()).contains(",a,");
    assertThat(unknown.err()).contains("'nobody' has no ratings, so this is the shared set");
  }

  private static double valueOfFirst(int count, Selection selection) {
    return selection.getItems().stream().limit(count).mapToDouble(SelectedItem::getGain).sum();
  }

  private static List<String> ids(Selection selection) {
    return selection.getItems().stream().map(SelectedItem::getId).toList();
  }

  private static Selection select(Path path, String options) {
    Cli result = run(path, options + " --format json");
    assertThat(result.exitCode()).as(result.err()).isZero();
    return RecordJson.read(result.out(), Selection.class);
  }

  private static Cli run(Path path, String options) {
    return Cli.run(
        Stream.concat(Stream.of("select", path), Stream.of(options.split(" "))).toArray());
  }
}
