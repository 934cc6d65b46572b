package io.medley.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.medley.schemas.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableItemsTest {
  @TempDir Path folder;

  @Test
  void theGuessIsDescribedAndAYearIsNoFeature() throws IOException {
    Loaded loaded = load("id,year,f10,f2,title,f1\n1,1999,3,2,Up,1\n");

    assertThat(loaded.item("1").getFeatures()).containsExactly(1f, 2f, 3f);
    assertThat(loaded.description())
        .endsWith("id = id; title = title; features = f1, f2, f10 (3); attributes = year (number)");
  }

  @Test
  void numbersWithoutASeriesAreNotFeatures() throws IOException {
    Loaded loaded = load("id,year,price,2019,2020,2021,cast_ids\n1,1999,3,4,5,6,\"[7, 8]\"\n");

    assertThat(loaded.item("1").getFeatures()).isEmpty();
  }

  @Test
  void flagsNameColumnsByNameNumberRangeOrPrefix() throws IOException {
    String table =
        "Report\nref;what;shelf;maker;score;stars;len;wid;m_a;m_b\n9;Saw;A;B;1;2;3;4;5;6";

    Item item =
        load(
                table,
                "--id-column=1",
                "--title-column=What",
                "--label-column=shelf",
                "--label-column=maker",
                "--score-column=stars",
                "--feature-columns=len..wid,m_*")
            .item("9");

    assertThat(item)
        .isEqualTo(
            new Item(
                "Saw",
                List.of("A", "B"),
                List.of(3f, 4f, 5f, 6f),
                2.0,
                null,
                null,
                null,
                null,
                null,
                true,
                null,
                Map.of("score_", 1L)));
    assertThat(load(table, "--id-column=ref", "--score-column=none").item("9").getScore()).isNull();
  }

  @Test
  void withoutAnIdColumnTheTitleOrTheRowNumberServes() throws IOException {
    assertThat(load("name,f0,f1\nUp,1,2\n").items()).containsOnlyKeys("Up");
    assertThat(load("f0,f1\n1,2\n\n1,2\n").items()).containsOnlyKeys("1", "2");
    assertThat(load("name,paintingId,f0,f1\nUp,p1,1,2\n").items()).containsOnlyKeys("p1");
    assertThat(load(",0,1,2\nrow,1,2,3\n").item("row").getFeatures()).containsExactly(1f, 2f, 3f);
  }

  @Test
  void idsLoseAPointOnlyWhenAllHaveOne() throws IOException {
    assertThat(load("id,f0\n1.0,1\n20.0,1\n").items()).containsOnlyKeys("1", "20");
    assertThat(load("id,f0\n1.0,1\n1,1\n1e3,1\n#f00,1\n").items())
        .containsOnlyKeys("1.0", "1", "1e3", "#f00");
  }

  @Test
  void aTableWithoutAHeaderNeedsItsColumnsNumbered() throws IOException {
    assertRefused("a,0.5,1\nb,1.5,2\n", "no header", "--feature-columns 2..3");
    assertThat(load("a,0.5,1\nb,1.5,2\n", "--id-column=1", "--feature-columns=2..3").items())
        .containsOnlyKeys("a", "b");
  }

  @Test
  void theCommonestSpellingOfALabelStandsForTheOthers() throws IOException {
    Loaded loaded = load("id,genres,f0\n1,sci  fi,1\n2,Sci Fi,1\n3,Sci Fi|a=b:c,1\n");

    assertThat(loaded.item("1").getLabels()).containsExactly("Sci Fi");
    assertThat(loaded.item("3").getLabels()).containsExactly("Sci Fi", "a=b:c");
    assertThat(loaded.tally().warnings()).singleElement().asString().contains("'sci fi'");
  }

  @Test
  void aLabelCanKeepItsComma() throws IOException {
    assertThat(load("id,genre\n1,\"Home, Garden\"\n", "--label-separator=").item("1").getLabels())
        .containsExactly("Home, Garden");
  }

  @Test
  void aLabelSeparatorThatFirstComesAfterTheSampleIsUsed() throws IOException {
    Loaded loaded = load(longTableOf("Drama") + "z,\"Drama, Crime\"\n");

    assertThat(loaded.item("z").getLabels()).containsExactly("Drama", "Crime");
  }

  @Test
  void aBarThatFirstComesAfterTheSampleSplitsItsCell() throws IOException {
    Loaded loaded = load(longTableOf("\"Home, Garden\"") + "z,Toys|Games\n");

    assertThat(loaded.item("0").getLabels()).containsExactly("Home, Garden");
    assertThat(loaded.item("z").getLabels()).containsExactly("Toys", "Games");
  }

  @Test
  void aLabelThatFirstComesAloneAfterTheSampleIsSplitOffEverywhere() throws IOException {
    assertThat(load(longTableOf("\"Home, Garden\"") + "z,Garden\n").item("0").getLabels())
        .containsExactly("Home", "Garden");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      value = {
        "Cups, mugs/Pots, pans/Pots, pans > Cups, mugs",
        "Sale, Pots, pans/Pots, pans/Pots, pans/Sale > Sale+Pots, pans",
        "Rare, Odd/Rare, Odd/Drama, Crime/Drama > Rare+Odd",
        "Drama, Crime/Action, Comedy > Drama+Crime",
        "red,wool/red,wool/red,wool > red+wool"
      })
  void partsThatOnlyEverComeTogetherAreOneLabel(String cells, String firstLabels)
      throws IOException {
    String table = "tags,f0\n\"" + cells.replace("/", "\",1\n\"") + "\",1";

    assertThat(load(table).item("1").getLabels()).containsExactly(firstLabels.split("\\+"));
  }

  private static String longTableOf(String labels) {
    return IntStream.range(0, 1_500)
        .mapToObj(id -> id + "," + labels + "\n")
        .collect(Collectors.joining("", "id,genre\n", ""));
  }

  @Test
  void aKeyThatFirstComesAfterTheSampleIsRead() throws IOException {
    String rows =
        IntStream.range(0, 1_500)
            .mapToObj("{\"id\": %d, \"vector\": [1, 2]}\n"::formatted)
            .collect(Collectors.joining());

    Loaded loaded = load(rows + "{\"id\": \"z\", \"vector\": [1, 2], \"cost\": 4, \"url\": \"u\"}");

    assertThat(loaded.item("z")).extracting(Item::getCost, Item::getUrl).containsExactly(4.0, "u");
  }

  @ParameterizedTest
  @CsvSource({
    "2030-01-31, 2030-01-31T00:00:00Z",
    "2030-01-31T18:05:09.25Z, 2030-01-31T18:05:09.250Z",
    "2030-01-31 18:05+0530, 2030-01-31T12:35:00Z",
    "2030/01/31 18:05:09 UTC, 2030-01-31T18:05:09Z",
    "20300131, 2030-01-31T00:00:00Z",
    "01.02.2030, 2030-02-01T00:00:00Z",
    "1/31/2030 12:05 AM, 2030-01-31T00:05:00Z",
    "3 Feb 2030, 2030-02-03T00:00:00Z",
    "1896048000, 2030-01-31T00:00:00Z",
    "1896048000123, 2030-01-31T00:00:00.123Z",
    "1896048000123000000, 2030-01-31T00:00:00.123Z"
  })
  void expiryIsADateOrAnEpochCount(String cell, Instant expected) throws IOException {
    assertThat(load("id,Expires At\n1," + cell).item("1").getExpiresAt())
        .isEqualTo(expected.toEpochMilli());
  }

  @Test
  void whatCouldMeanTwoThingsIsAskedAbout() throws IOException {
    String number = "id;f0\n1;1,234\n";
    String date = "id,expiresAt\n1,01/02/2030\n";

    assertRefused(number, "line 2", "'1,234'", "--decimal-mark");
    assertRefused(date, "line 2", "'01/02/2030'", "--date-order");
    assertRefused("id,expiresAt\n1,47514\n", "line 2", "'47514'");
    assertRefused("id,expiresAt\n1,0\n", "line 2", "'0'");
    assertRefused("id,f0,f1,vector\n1,1,2,[3 4]\n", "--feature-columns");
    assertRefused("id,score,Score\n1,1,2\n", "two columns", "--score-column");
    assertThat(load(number, "--decimal-mark=comma").item("1").getFeatures()).containsOnly(1.234f);
    assertThat(load(number, "--decimal-mark=point").item("1").getFeatures()).containsOnly(1234f);
    long february = Instant.parse("2030-02-01T00:00:00Z").toEpochMilli();
    assertThat(load(date, "--date-order=dmy").item("1").getExpiresAt()).isEqualTo(february);
    assertThat(load(date + "2,13/02/2030").item("1").getExpiresAt()).isEqualTo(february);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      quoteCharacter = '~',
      textBlock =
          """
          1,Again,1,1,2        > the id '1' is already on line 2
          2,Short,1,1          > 4 cells, but the header has 5
          2,Long, The,1,1,2    > 6 cells, but the header has 5
          2,Bad,1,NaN,2        > f0 is 'NaN', which is not a finite number
          2,Bad,1,1,2f         > f1 is '2f'
          2,Bad,1,1,           > f1 is empty
          2,Bad,1,1e30,2       > f0 is 1.0E30
          2,Bad,-1,1,2         > cost is -1; it must be 0 or more
          ,Bad,1,1,2           > id is empty
          2,"Open,1,1,2        > a quote (") opens a cell and is never closed
          Total,,2,2,4         > 'Total' looks like a row of totals
          """)
  void aBadRowIsNamedByItsLineAndCanBeSkipped(String row, String fault) throws IOException {
    String table = "id,title,cost,f0,f1\n1,\"Two\nlines\",1,1,2\n" + row + "\n3,\"C, D\",1,1,2\n";

    assertRefused(table, "items.csv line 4: " + fault, "--skip-bad-rows");
    Loaded loaded = load(table, "--skip-bad-rows");
    assertThat(loaded.items()).containsOnlyKeys("1", "3");
    assertThat(loaded.tally().skipped()).isEqualTo(1);
    assertThat(loaded.tally().warnings()).singleElement().asString().contains("line 4: " + fault);
  }

  @Test
  void aShortFirstVectorIsTheBadOne() {
    assertRefused("id,vector\n1,[1]\n2,[1 2]\n3,[3 4]\n", "line 2: 1 features, but other rows");
    assertRefused("id,vector\n1,[1.0 ... 2.0]\n", "shortened when it was saved");
  }

  @Test
  void aConventionThatIsNotReadIsNamed() {
    assertRefused("id,title\n1,\"Say \\\"hi\\\", twice\"\n2,Up\n", "line 2", "backslash");
    assertRefused("{\"id\":{\"0\":1,\"1\":2},\"f0\":{\"0\":3,\"1\":4}}", "orient=\"records\"");
    assertRefused("{\"columns\":[\"id\"],\"index\":[0],\"data\":[[1]]}", "orient=\"records\"");
  }

  @Test
  void nothingToReadIsAnError() {
    assertRefused("\n", "is empty");
    assertRefused("id,f0,f1\n", "no rows");
    assertRefused("{\"id\": 1,\n\"title\": \"Up\"}", "line 1", "one object on each line");
  }

  @Test
  void aFailureOfTheSinkIsNoBadRow() throws IOException {
    ItemSource source = ItemSource.open(write("id,f0\n1,1\n"), Loaded.options("--skip-bad-rows"));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> source.read(Progress.NONE, (id, item) -> Integer.parseInt("full")))
        .withMessageContaining("full");
  }

  @Test
  void aSourceCanBeReadAgainAndReportsItsProgress() throws IOException {
    String rows =
        IntStream.range(0, 20_000)
            .mapToObj("%d,0.123456\n"::formatted)
            .collect(Collectors.joining());
    ItemSource source = ItemSource.open(write("id,f0\n" + rows), new FileOptions());
    List<Double> shares = new ArrayList<>();

    assertThat(source.read(Progress.NONE, (id, item) -> {}).count()).isEqualTo(20_000);
    assertThat(source.read(shares::add, (id, item) -> {}).count()).isEqualTo(20_000);
    assertThat(shares).isSorted().endsWith(1.0).anyMatch(share -> share > 0.3 && share < 0.9);
  }

  private void assertRefused(String table, String... parts) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> load(table))
        .withMessageContainingAll(parts);
  }

  private Loaded load(String table, String... flags) throws IOException {
    return Loaded.from(write(table), flags);
  }

  private Path write(String table) throws IOException {
    return Files.writeString(folder.resolve("items.csv"), table);
  }
}
