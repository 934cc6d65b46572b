package io.medley.app.select;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.app.Cli;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EmbeddingOptionsTest {
  @TempDir Path folder;

  @BeforeEach
  void writeFiles() throws IOException {
    Files.writeString(
        folder.resolve("films.csv"),
        """
        id,title,overview
        shark1,,A great white shark attacks swimmers
        shark2,,Swimmers flee from a great white shark
        robot1,,A lonely robot tidies the rubbish
        robot2,,Rubbish is tidied by a lonely robot
        """);
    Files.writeString(folder.resolve("vectors.csv"), "id,overview,f0,f1\na,same,1,0\nb,same,0,1\n");
    Files.writeString(folder.resolve("log.csv"), "user,item\nann,shark1\nann,robot1\nbo,shark1\n");
    Files.writeString(folder.resolve("ids.csv"), "id,genres\na1,x\nb2,y\n");
    Path images = Files.createDirectory(folder.resolve("images"));
    BufferedImage image = new BufferedImage(8, 8, BufferedImage.TYPE_INT_RGB);
    image.setRGB(2, 3, 0xFF8000);
    ImageIO.write(image, "png", images.resolve("dot.png").toFile());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--embed words"})
  void aTableWithDescriptionsGivesOneFilmOfEachKindAndNamesItsColumn(String options) {
    Cli run = select("films.csv --size 2 " + options);

    assertThat(run.err()).contains("text = overview", options.isEmpty() ? "'text'" : "'words'");
    assertThat(selection(run).getItems())
        .extracting(item -> item.getId().replaceAll("\\d", ""))
        .containsExactlyInAnyOrder("shark", "robot");
  }

  @ParameterizedTest
  @CsvSource({"machine, text, robot", "swimmers, words, shark"})
  void aQueryIsEmbeddedAsTheItemsAre(String query, String embedder, String found) {
    Cli run = select("films.csv --size 1 --embed " + embedder + " --query " + query);

    assertThat(selection(run).getItems().get(0).getId()).startsWith(found);
  }

  @Test
  void aQueryGoesByItsWordsWhereTheFeaturesCameWithTheItems() {
    assertThat(selection(select("vectors.csv --text-column overview --query same")).getItems())
        .isNotEmpty()
        .allMatch(item -> item.getBecause().getMatched().equals(List.of("description")));
  }

  @Test
  void suppliedFeaturesWin() {
    Cli run = select("vectors.csv --size 2 --embed words --text-column overview");

    assertThat(run.err()).contains("--embed is not used");
    assertThat(selection(run).getMeanSimilarity()).isZero();
  }

  @Test
  void itemsWithFeedbackLearnTheirFeaturesUnlessAskedOtherwise() {
    assertThat(select("films.csv --ratings log.csv").err())
        .contains("learned from the feedback")
        .doesNotContain("embedding");
    assertThat(select("films.csv --ratings log.csv --user bo --embed words").err())
        .contains("embedding each title and text with 'words'");
  }

  @Test
  void imagesAreComparedByPixelsUnlessAskedOtherwise() {
    assertThat(select("images").err()).contains("features = 32 x 32 RGB pixels");
    assertThat(select("images --embed look").err()).contains("features = look");
  }

  @ParameterizedTest
  @CsvSource({
    "films.csv --embed wrods, 'takes words, text, look, pixels, none or a FILE.onnx'",
    "films.csv --embed look, 'does not fit, as this is a table'",
    "images --embed words, 'does not fit, as these are images'",
    "films.csv --embed absent.onnx, no such file",
    "films.csv --embed none, have no features",
    "ids.csv --embed words, 'a title or a description, which most of the items lack'",
    "log.csv --embed words, nothing to read"
  })
  void anEmbedderThatCannotBeUsedIsRefused(String arguments, String reason) {
    Cli run = select(arguments);

    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(reason);
  }

  private Cli select(String arguments) {
    return Cli.run(
        Stream.of(("select --format json " + arguments).split(" "))
            .map(
                word -> Files.exists(folder.resolve(word)) ? folder.resolve(word).toString() : word)
            .toArray());
  }

  private static Selection selection(Cli run) {
    assertThat(run.exitCode()).as(run.err()).isZero();
    return RecordJson.read(run.out(), Selection.class);
  }
}
