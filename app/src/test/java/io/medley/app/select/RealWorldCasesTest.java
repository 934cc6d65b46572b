package io.medley.app.select;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.app.Cli;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Inputs in forms that people really bring, through the commands. */
class RealWorldCasesTest {
  private static final String COMEDIES = " --user u1 --size 2 --diversity 0";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ratings-flags-ignored | items.csv --ratings ratings.csv --rating-column stars_given"
            + COMEDIES
            + " | c2 c3 | rating: 3, on a scale of 1 to 10",
        "binary-ratings | items.csv --ratings ratings.csv"
            + COMEDIES
            + " | c2 c3 | where 0 is a no",
        "event-type-ignored | items.csv --ratings events.csv"
            + COMEDIES
            + " | c2 c3 | dislike: 2, weight -0.5; like: 1, weight 1",
        "star-counts-as-features | books.csv --ratings ratings.csv"
            + COMEDIES
            + " | 2 3 | --feature-columns 'ratings_1..ratings_5'",
        "ratings-loaded-as-items | ratings.csv | 70 71 72 | user = userId; item = recipeId",
        "zero-vectors-win | shows.csv --size 4 | a b c d | blank vectors",
        "mixed-float-ids | items.csv --ratings events.csv --user me --size 3 | 112 116 120 | 12.0 in item = 12",
        "event-in-the-middle | events.txt --user ann --size 1 | Teapot | event = column 2",
        "guest-rows | log.csv --size 1 | kettle | session = SESSION_ID",
        "repeated-title | items.csv --size 12 | 1 2 3 4 5 6 7 8 9 10 11 12 | id = the row's number",
        "numpy2-vectors | items.csv --like a1 --size 1 | a2 | features = embedding (8)",
        "basket-per-line | baskets.csv --like pasta --size 1 | pesto | a basket on each line",
        "tsv-quotes | titles.tsv --size 6 | t1 t2 t3 t4 t5 t6 | separated by tabs"
      })
  void givesTheRightSetAndSaysHowItRead(String folder, String args, String ids, String reading) {
    Cli run = select(folder, args);

    assertThat(chosen(run))
        .extracting(SelectedItem::getId)
        .containsExactlyInAnyOrder(ids.split(" "));
    assertThat(run.err()).contains(reading);
  }

  @Test
  void flagsAboutFeedbackReachTheFeedbackAndPlaysAreCounts() {
    Cli run =
        select(
            "ratings-flags-refused",
            "items.csv --ratings plays.csv --user-column listener --item-column track --user u1 --size 2");

    assertThat(chosen(run)).hasSize(2).first().extracting(SelectedItem::getId).isIn("c2", "c3");
    assertThat(run.err()).contains("count = plays", "play: 4 (54 in all, on a log scale)");
  }

  @Test
  void noStoryIsShownTwice() {
    assertThat(chosen(select("exact-duplicates", "docs.csv")))
        .hasSize(10)
        .filteredOn(item -> item.getId().startsWith("copy"))
        .hasSize(1);
    assertThat(chosen(select("near-duplicates", "news.csv --size 20")))
        .extracting(item -> item.getId().replaceAll("-copy.*", ""))
        .hasSize(20)
        .doesNotHaveDuplicates();
  }

  @Test
  void aCategoryWithACommaObeysItsLimit() {
    Cli run =
        Cli.run(
            "select",
            "--format=json",
            files("comma-in-category").resolve("items.csv"),
            "--size=4",
            "--limit=Pots, pans and lids=1");

    assertThat(chosen(run))
        .hasSize(4)
        .filteredOn(item -> item.getId().startsWith("pots"))
        .hasSize(1);
  }

  @Test
  void labelsAreEnoughToCoverThem() {
    assertThat(
            chosen(
                select(
                    "labels-only", "items.csv --objective label-coverage --diversity 1 --size 3")))
        .extracting(item -> item.getLabels().get(0))
        .containsExactlyInAnyOrder("soup", "cake", "salad");
  }

  @Test
  void labelsAreTheNamesOfObjects() {
    assertThat(chosen(select("json-genre-objects", "films.csv --size 2 --limit Action=1")))
        .hasSize(2)
        .flatExtracting(SelectedItem::getLabels)
        .containsOnlyOnce("Action", "Comedy");
  }

  @Test
  void recBolesHeadersAndListsAreKnown() {
    assertThat(
            chosen(
                select("recbole-headers", "toy.item --ratings toy.inter --size 3 --limit Drama=1")))
        .hasSize(3)
        .flatExtracting(SelectedItem::getLabels)
        .containsOnlyOnce("Drama");
  }

  @Test
  void prefixesKeepColumnsOfLabelsApart() {
    assertThat(
            chosen(
                select(
                    "label-columns-merge",
                    "trips.csv --label-column from --label-column to --prefix-labels --size 2 --limit *=1")))
        .flatExtracting(SelectedItem::getLabels)
        .containsExactlyInAnyOrder("from:Oslo", "to:Rome", "from:Rome", "to:Oslo");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "items.csv --ratings ratings.csv --rating-column stars | ratings.csv: --rating-column names 'stars'",
        "items.csv --ratings ratings.csv --label-column user | items.csv: --label-column names 'user'",
        "items.csv --event-column title | --event-column is about feedback",
        "ratings.csv --label-column genres | --label-column names 'genres'",
        "ratings.csv --user-column user --id-column item | --id-column is about a table of items",
        "items.csv --sheet 1 | is not an Excel workbook",
        "ratings.csv --ratings items.csv | --user-column and --item-column"
      })
  void aFlagThatReachesNothingIsAnError(String args, String message) {
    Cli run = select("binary-ratings", args);

    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  private static Path files(String folder) {
    return Path.of(URI.create(RealWorldCasesTest.class.getResource("cases/" + folder).toString()));
  }

  private static Cli select(String folder, String args) {
    Path files = files(folder);
    Stream<String> words =
        Arrays.stream(args.split(" "))
            .map(word -> word.contains(".") ? files.resolve(word).toString() : word);
    return Cli.run(Stream.concat(Stream.of("select", "--format=json"), words).toArray());
  }

  private static List<SelectedItem> chosen(Cli run) {
    assertThat(run.exitCode()).as(run.err()).isZero();
    return RecordJson.read(run.out(), Selection.class).getItems();
  }
}
