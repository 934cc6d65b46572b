package io.medley.app.select;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.app.Cli;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small inputs on which variety, or a likeness that is none, could beat relevance. */
class RelevanceCasesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "query-ignores-labels; items.csv --query horror --size 3 --diversity 0; 3; hit.",
        "html-descriptions; shop.csv --like camp1 --size 2; 2; camp.",
        "non-english-text; shop.csv --query 咖啡 --size 3; 3; coffee.",
        "nonsense-query; shop.csv --query puppy --size 1; 1; dog2",
        "filler-beats-matches; shop.csv --query hoodie --size 5; 5; [1-5]",
        "disliked-genre-as-variety; items.csv --ratings events.csv --user me --size 3; 3; comedy.",
        "trending-dead-items; events.csv --half-life 1d --size 6; 6; hot.",
        "like-ignores-distance; items.csv --like start --similarity exp-distance --diversity 0; 3; near."
      })
  void onlyTheRightItemsAreChosen(String folder, String command, int count, String id)
      throws Exception {
    assertThat(select(folder, command).getItems())
        .hasSize(count)
        .allMatch(item -> item.getId().matches(id));
  }

  @Test
  void theExactTitleComesBeforeWhatMeansTheSame() throws Exception {
    Selection set = select("exact-title-missed", "films.csv --query Harvest --size 3");

    assertThat(set.getItems())
        .extracting(item -> item.getTitle())
        .startsWith("Harvest")
        .contains("Reaping");
    assertThat(set.getItems().get(0).getBecause().getMatched()).contains("title");
    assertThat(set.getItems().get(1).getBecause().getMatched()).containsExactly("meaning");
  }

  @ParameterizedTest
  @CsvSource({"qwzx_plorf_88812", "mortgage", "shoes", "chair", "jacket", "lease"})
  void nothingMatchesNonsenseOrWhatTheShopLacks(String query) throws Exception {
    Selection set = select("nonsense-query", "shop.csv --size 3 --query " + query);

    assertThat(set.getItems()).isEmpty();
    assertThat(set.getShortfall()).isEqualTo("0 of 3 items: nothing matches the query");
  }

  @Test
  void anItemWithoutTextBringsNoWarningOfVectorsThatNobodySent(@TempDir Path folder)
      throws Exception {
    Path file = folder.resolve("shop.csv");
    Files.writeString(file, "id,description\na,A green teapot\nb,A woollen scarf\nc,\n");

    Cli run =
        Cli.run("select", file, "--embed=words", "--text-column=description", "--format=json");

    assertThat(RecordJson.read(run.out(), Selection.class))
        .satisfies(set -> assertThat(set.getItems()).hasSize(3))
        .satisfies(set -> assertThat(set.getWarnings()).isEmpty());
  }

  @Test
  void itemsThatShareOneNewAudienceAreNoCopiesThatLetDeadOnesIntoATrend(@TempDir Path folder)
      throws Exception {
    StringBuilder log = new StringBuilder("user,item,timestamp\n");
    Random random = new Random(1);
    for (int event = 0; event < 700; event++) {
      boolean isNew = event >= 600;
      String kind = isNew ? "hot" : "old";
      long time = 1_750_000_000L + (isNew ? 40 * 86_400 : 0) + random.nextInt(86_400);
      log.append("%s%s,%s%s,%s\n".formatted(kind, event / 3, kind, random.nextInt(8), time));
    }
    Path file = Files.writeString(folder.resolve("events.csv"), log);

    Cli run = Cli.run("select", file, "--rank-by=trending", "--size=8", "--format=json");

    assertThat(RecordJson.read(run.out(), Selection.class).getItems())
        .hasSize(8)
        .allMatch(item -> item.getId().startsWith("hot"));
  }

  @Test
  void heavyTailedViewsGiveVariedPostsWithManyViews() throws Exception {
    Selection set = select("heavy-tailed-scores", "posts.csv");

    assertThat(set.getItems())
        .hasSize(10)
        .allMatch(item -> item.getTitle().matches("\\d{4,} views"));
    assertThat(set.getMeanSimilarity())
        .isLessThan(select("heavy-tailed-scores", "posts.csv --diversity 0").getMeanSimilarity());
  }

  @Test
  void anItemThatNobodyHasMetHasNoFans() throws Exception {
    Selection set =
        select("false-reason", "items.csv --ratings log.csv --user me --size 4 --diversity 0");

    assertThat(set.getItems())
        .filteredOn(item -> List.of("best", "one").contains(item.getId()))
        .isNotEmpty()
        .allMatch(item -> item.getBecause().getSource().equals("labels"));
  }

  private Selection select(String folder, String command) throws Exception {
    Path files = Path.of(getClass().getResource("cases/" + folder).toURI());
    Stream<Object> words =
        Stream.of(command.split(" "))
            .map(word -> word.endsWith(".csv") ? files.resolve(word) : word);
    Cli run = Cli.run(Stream.concat(Stream.of("select", "--format=json"), words).toArray());
    assertThat(run.exitCode()).as(run.err()).isZero();
    return RecordJson.read(run.out(), Selection.class);
  }
}
