package io.medley.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.medley.experiments.Contender;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExperimentsCommandTest {
  @TempDir Path folder;

  @Test
  void aUsersTableGetsTwentySeedsAndASelfContainedReport() throws IOException {
    String rows =
        IntStream.range(0, 24)
            .mapToObj(i -> i + "," + (i % 3 == 0 ? "plain" : "<b>") + "," + i % 5 + "," + i / 5)
            .collect(Collectors.joining("\n", "id,genres,f0,f1\n", "\n"));
    Path table = Files.writeString(folder.resolve("own.csv"), rows);

    Cli result = run("movies", table, "--sizes=4,2", "--only=<b>");

    assertThat(result.exitCode()).as(result.err()).isZero();
    assertThat(result.out()).contains("report.html");
    assertThat(result.err()).contains("movies: m = 2", "movies: rounds against r");
    assertThat(column("movies-runs", Contender.RANDOM, "chosen"))
        .hasSize(40)
        .containsOnly(2.0, 4.0);
    assertThat(records("movies-rounds")).extracting(row -> row.get("swept")).contains("n", "r");
    String report = Files.readString(folder.resolve("out/report.html"));
    assertThat(report)
        .contains("&#60;b&#62;", "16 are candidates")
        .doesNotContain("<b>", "<script", "src=", "NaN");
    assertThat(report.split("<svg ")).hasSize(6);
  }

  @Test
  void aUsersImagesNeedNotHaveThePapersLabels() throws IOException {
    Random random = new Random(0);
    for (int i = 0; i < 6; i++) {
      BufferedImage image = new BufferedImage(32, 32, BufferedImage.TYPE_INT_RGB);
      image.setRGB(0, 0, 32, 32, random.ints(1024).toArray(), 0, 32);
      Path label = Files.createDirectories(folder.resolve("pictures/kind" + i % 2));
      ImageIO.write(image, "png", label.resolve(i + ".png").toFile());
    }

    Cli result = run("images", folder.resolve("pictures"), "--seeds=2", "--sizes=2", "--limit=1");

    assertThat(result.exitCode()).as(result.err()).isZero();
    assertThat(column("images-runs", "greedy", "utility")).hasSize(2).allMatch(u -> u > 4 && u < 6);
  }

  /** One user influences all the others, so whoever seeds that user must earn the same. */
  @Test
  void adaptiveAndFixedChoicesAreScoredOnTheSameRealisations() throws IOException {
    Path edges = Files.writeString(folder.resolve("edges.txt"), "0 1\n0 2\n0 3\n");

    Cli result = run("social", edges, "--directed", "--products=1", "--sizes=1", "--seeds=5");

    assertThat(result.exitCode()).as(result.err()).isZero();
    assertThat(column("social-runs", Contender.ADAPTIVE_KEEPING_ALL, "utility"))
        .hasSize(5)
        .doesNotHaveDuplicates()
        .isEqualTo(column("social-runs", "greedy", "utility"));
  }

  @Test
  void theFilmStudyHasThePapersSettings() throws IOException {
    Path data = Path.of(System.getProperty("medley.data"));
    assumeTrue(Files.exists(data) || System.getenv("CI") != null, "no data in " + data);

    Cli result = run("movies", data, "--seeds=1", "--sizes=10,30");

    assertThat(result.exitCode()).as(result.err()).isZero();
    List<Double> greedy = column("movies-summary", "greedy", "utility");
    assertThat(greedy.get(0)).isCloseTo(15027.25, withinPercentage(0.001));
    assertThat(greedy.get(1)).isCloseTo(31220.55, withinPercentage(0.001));
  }

  @Test
  void badUsageIsNamedBeforeAnythingIsWritten() {
    assertRefused(run("social", folder), "has no lastfm/user_friends.dat");
    assertRefused(run("movies", folder.resolve("absent")), "no such file");
    assertRefused(run("movies", folder, "--seeds=0"), "--seeds must be");
    assertRefused(run("books", folder), "books");
  }

  private void assertRefused(Cli result, String message) {
    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains(message);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  private Cli run(String study, Path data, String... more) {
    String[] first = {"experiments", study, "--data=" + data, "--out=" + folder.resolve("out")};
    return Cli.run(Stream.concat(Stream.of(first), Stream.of(more)).toArray());
  }

  private List<Double> column(String table, String algorithm, String name) throws IOException {
    return records(table).stream()
        .filter(row -> row.get("algorithm").equals(algorithm))
        .map(row -> Double.valueOf(row.get(name)))
        .toList();
  }

  private List<CSVRecord> records(String table) throws IOException {
    CSVFormat format = CSVFormat.DEFAULT.builder().setHeader().get();
    try (CSVParser csv = CSVParser.parse(folder.resolve("out/" + table + ".csv"), UTF_8, format)) {
      return csv.getRecords();
    }
  }
}
