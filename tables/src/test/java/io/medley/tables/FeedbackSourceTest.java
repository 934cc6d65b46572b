package io.medley.tables;

import static io.medley.tables.Bytes.utf8;
import static io.medley.tables.Loaded.feedback;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FeedbackSourceTest {
  private static final long SECOND = 964_982_703_000L;
  private static final String FILMS = "movieId,title,genres\n10,Léon: Part 1,Action|Western\n";
  private static final String RATINGS =
      "userId,movieId,rating,timestamp\n1,10,4.5,964982703\n1,20,3,964982704\n";
  private static final List<Map.Entry<String, Feedback>> EXPECTED =
      List.of(
          Map.entry(
              "1", new Feedback("10", FeedbackKind.RATING, 4.5, SECOND, null, null, false, null)),
          Map.entry(
              "1",
              new Feedback(
                  "20", FeedbackKind.RATING, 3.0, SECOND + 1000, null, null, false, null)));

  @TempDir Path folder;

  @Test
  void readsTheCsvFormAlsoFromItsZip() throws IOException {
    byte[] zip = Bytes.zip(Map.of("ml/movies.csv", utf8(FILMS), "ml/ratings.csv", utf8(RATINGS)));
    write("movies.csv", FILMS);
    write("ratings.csv", RATINGS);

    assertMovieLens(folder);
    assertMovieLens(Files.write(folder.resolve("ml.zip"), zip));
  }

  @Test
  void readsTheFormWithColons() throws IOException {
    Files.writeString(folder.resolve("movies.dat"), "10::Léon: Part 1::Action|Western", ISO_8859_1);
    write("ratings.dat", "1::10::4.5::964982703\n1::20::3::964982704\n");

    assertMovieLens(folder);
  }

  @Test
  void readsTheFormWithGenreFlags() throws IOException {
    String film = "10|Léon: Part 1|01-Jan-1995||link|0|1" + "|0".repeat(16) + "|1\n";
    Files.writeString(folder.resolve("u.item"), film, ISO_8859_1);
    write("u.data", "1\t10\t4.5\t964982703\n1\t20\t3\t964982704\n");

    assertMovieLens(folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        RATINGS,
        "1,10,4.5,964982703\n1,20,3,964982704\n",
        "1 10 4.5 964982703\n1 20 3 964982704\n",
        "1::10::4.5::964982703\n1::20::3::964982704\n",
        "user,item,rating,timestamp\n1.0,10.0,4.5,964982703.0\n1.0,20.0,3.0,964982704000\n",
        "Log\nDate;Stars;Product;Customer\n30.07.2000 18:45:03;4,5;10;1\n2000-07-30T18:45:04Z;3;20;1",
        """
        {"user": 1, "item": 10, "rating": 4.5, "ts": 964982703}
        {"user": 1, "item": 20, "rating": 3, "ts": 964982704}
        """
      })
  void aRatingsFileGivesFeedbackAndBareItems(String text) throws IOException {
    Path file = write("log.txt", text);

    assertThat(feedback(file)).isEqualTo(EXPECTED);
    assertThat(Loaded.from(file).items()).containsOnlyKeys("10", "20");
  }

  @Test
  void aRowWithoutARatingIsAView() throws IOException {
    assertThat(feedback(write("a.csv", "ann,up\nann,dawn\n")))
        .hasSize(2)
        .startsWith(
            Map.entry(
                "ann", new Feedback("up", FeedbackKind.VIEW, null, null, null, null, false, null)));
    assertThat(feedback(write("b.csv", "ann,up,964982703\nann,dawn,964982704\n")))
        .startsWith(
            Map.entry(
                "ann",
                new Feedback("up", FeedbackKind.VIEW, null, SECOND, null, null, false, null)));
  }

  @Test
  void flagsNameUnfamiliarColumns() throws IOException {
    Path file = write("log.csv", "what,who,kind\nup,007,Like\n");

    assertThat(feedback(file, "--user-column=who", "--item-column=what"))
        .containsExactly(
            Map.entry(
                "007", new Feedback("up", FeedbackKind.LIKE, null, null, null, null, false, null)));
  }

  @Test
  void aTableOfItemsHasNoFeedback() throws IOException {
    Path file = write("items.csv", "item_id,user_id,f0,f1\n1,2,3,4\n");

    assertThat(FeedbackSource.open(file, new FileOptions())).isEmpty();
  }

  @Test
  void aBadRatingNamesItsLine() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> feedback(write("log.csv", RATINGS + "2,10,good,964982705\n")))
        .withMessageContaining("log.csv line 4: rating is 'good'");
  }

  @Test
  void readsAllOfMovieLensSmall() {
    Path data = RealData.path("movielens-small");

    assertThat(Loaded.from(data).items()).hasSize(9_742);
    assertThat(feedback(data).size()).isEqualTo(100_836);
  }

  private void assertMovieLens(Path path) {
    Loaded films = Loaded.from(path);
    assertThat(films.item("10").getTitle()).isEqualTo("Léon: Part 1");
    assertThat(films.item("10").getLabels()).containsExactly("Action", "Western");
    assertThat(films.item("10").getFeatures()).isEmpty();
    assertThat(films.tally().warnings()).isEmpty();
    assertThat(feedback(path)).isEqualTo(EXPECTED);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
