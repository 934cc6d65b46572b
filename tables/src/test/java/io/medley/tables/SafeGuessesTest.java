package io.medley.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.medley.schemas.Item;
import io.medley.tables.table.Numbers;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cells and columns of items that could be read in two ways. */
class SafeGuessesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "votes_, 10 20 30, 0",
    "price, 1.5 2.5 3.5, 0",
    "shelf, 10 20 30, 0",
    "topic_, 0.1 0.7 0.2, 3",
    "flag, 0 1 1, 3",
    "f, 10 20 30, 3"
  })
  void aSeriesIsAnEmbeddingOnlyWhereThatIsSafe(String stem, String cells, int dimension)
      throws IOException {
    Loaded table = load("id,%s1,%1$s2,%1$s3\na,%s".formatted(stem, cells.replace(' ', ',')));

    assertThat(table.item("a").getFeatures()).hasSize(dimension);
    assertThat(table.description().contains("--feature-columns")).isEqualTo(dimension == 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[{\"id\": 1, \"name\": \"Children's\"}, {\"id\": 2, \"name\": \"Drama\"}]",
        "[{'id': 1, 'name': \"Children's\", 'adult': False}, {'id': None, 'name': u'Drama'}]",
        "[{'genre': 'Children\\'s'}, {'genre': 'Drama'}]",
        "[[\"Children's\", 'Drama']]",
        "[np.str_(\"Children's\"), np.str_('Drama')]",
        "{Children's,Drama}"
      })
  void labelsMayBeListsOfObjects(String cell) throws IOException {
    assertThat(load("id,genres\na,\"" + cell.replace("\"", "\"\"") + "\"").item("a").getLabels())
        .containsExactly("Children's", "Drama");
  }

  @Test
  void quotesInATabSeparatedFileAreText() throws IOException {
    Loaded table = load("id\ttitle\na\t\"Heroes\"\nb\t\"Half\nc\tPlain\nd\t12\"\n");

    assertThat(table.items().values())
        .extracting(Item::getTitle)
        .containsExactly("\"Heroes\"", "\"Half", "Plain", "12\"");
  }

  @Test
  void unlessTheFileQuotesItsCells() throws IOException {
    Loaded table =
        load("id\ttitle\tscore\na\t\"12\"\" single\"\t1\nb\t\"Two\nlines\"\t2\nc\tPlain\t3\n");

    assertThat(table.items().values())
        .extracting(Item::getTitle)
        .containsExactly("12\" single", "Two\nlines", "Plain");
  }

  @Test
  void rowsThatStrayQuotesJoinInACsvAreReported() throws IOException {
    assertThat(load("id,title,score\na,\"Half,1\nb,Plain,2\nc,12\",3\n").tally().warnings())
        .singleElement()
        .asString()
        .contains("lines 2 to 4 are read as one row");
  }

  @Test
  void descriptionsAreGuessedOnlyForItemsWithoutFeatures() throws IOException {
    String table = "id,overview,cast,f0,f1\na,A heist,Ann,1,2";

    assertThat(load(table).item("a").getDescription()).isNull();
    assertThat(load(table, "--feature-columns=none").item("a").getDescription())
        .isEqualTo("A heist");
    assertThat(
            load(table, "--text-column=cast", "--text-column=overview").item("a").getDescription())
        .isEqualTo("Ann\nA heist");
  }

  @Test
  void aTitleMayBeNamedAfterTheKindOfItem() throws IOException {
    assertThat(load("Place_Id,Owner_Name,Place_Name\n1,Ann,Park").item("1").getTitle())
        .isEqualTo("Park");
    assertThat(load("Series_Title,Genre\nUp,Drama").item("1").getTitle()).isEqualTo("Up");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Rank,Name/1,Tetris/2,Tetris | 1 2",
        "title,f0,f1/Up,1,2/,3,4 | 1 2",
        "product,colour/Hoodie,red/Hoodie,blue | 1 2",
        ",title/0,Up/1,Dawn/0,Heat | Up Dawn Heat",
        "show_id,imdb_id,title/s1,t1,Up/s2,t2,Up | s1 s2",
        "id,title/104,Up/108.0,Dawn | 104 108",
        "id,title/1.0,Old/1.1,New | 1.0 1.1",
        "id,title/Her,Her/Up,Up/2.0,Two | Her Up 2.0"
      })
  void theIdsAreThoseThatTellTheRowsApart(String table, String ids) throws IOException {
    assertThat(load(table.replace('/', '\n')).items().keySet()).containsExactly(ids.split(" "));
  }

  @Test
  void aTitleThatFirstRepeatsAfterTheSampleGetsItsRowsNumber() throws IOException {
    String rows =
        IntStream.range(0, 1_200).mapToObj("Part %d\n"::formatted).collect(Collectors.joining());

    assertThat(load("title\n" + rows + "Part 7\n").items())
        .hasSize(1_201)
        .containsKeys("Part 7", "Part 7 (row 1201)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a,[4 doors]/b,[2 seats]", "a,Waterproof/b,4/c,Light"})
  void aProductsFeaturesInWordsAreNoVector(String rows) throws IOException {
    assertThat(load("id,features\n" + rows.replace('/', '\n')).item("a").getFeatures()).isEmpty();
  }

  @Test
  void aNumberOfAnyLengthIsRoundedAsJavaRoundsIt() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      String cell =
          BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(18))
              .toPlainString();
      assertThat(Numbers.POINT.value(cell)).as(cell).isEqualTo(Double.parseDouble(cell));
    }
    assertThat(List.of("", "-", ".", "1.2.3", "1f")).noneMatch(Numbers::isNumber);
  }

  @Test
  void aFamiliarNameOverOtherValuesIsPassedOver() throws IOException {
    Loaded table =
        load(
            "id,score,relevance,cost,expires,feature1,feature2\na,B+,3,low,never,warm,light\nb,A,4,high,never,dry,");

    assertThat(table.item("a"))
        .extracting(Item::getScore, Item::getCost, Item::getExpiresAt, Item::getFeatures)
        .containsExactly(3.0, null, null, List.of());
    assertThat(table.description()).contains("cost holds values such as 'low', so it is not read");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[np.float32(0.5), np.float32(-1.0)]",
        "(np.float64(5e-01), np.int64(-1))",
        "array([ 0.5, -1. ], dtype=float32)",
        "tensor([[0.5, -1.0]], device='cuda:0', grad_fn=<DivBackward0>)",
        "[Decimal('0.5'), Decimal('-1')]"
      })
  void aVectorMayNameItsTypes(String cell) throws IOException {
    for (String column : List.of("embedding", "encoded")) {
      assertThat(load("id," + column + "\na,\"" + cell + "\"").item("a").getFeatures())
          .containsExactly(0.5f, -1f);
    }
  }

  @Test
  void freeCostsNothingAndNeverIsNoExpiry() throws IOException {
    Loaded table = load("id,cost,expires\na,Free,never\nb,free,Never\nc,$5,1896048000");

    assertThat(table.items().values()).extracting(Item::getCost).containsExactly(0.0, 0.0, 5.0);
    assertThat(table.items().values())
        .extracting(Item::getExpiresAt)
        .containsExactly(null, null, 1896048000000L);
    assertThat(table.tally().warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"score, tbd", "score, NaN", "expires, Unknown"})
  void aValueThatIsNotKnownYetIsEmpty(String column, String cell) throws IOException {
    String table = "id," + column + "\na,%s\nb,%s\nc,1896048000\nd,1896048001\ne,1896048002";

    assertThat(load(table.formatted(cell, "?")).items())
        .isEqualTo(load(table.formatted("", "")).items());
  }

  @ParameterizedTest
  @CsvSource({
    "score, score, high, ''",
    "expires, expiry, 0000-00-00, ''",
    "cost, cost, ask us, 1896048002"
  })
  void anUnreadableCellRefusesTheFileOnlyIfAFlagNamesItsColumn(
      String column, String role, String cell, String readAs) throws IOException {
    String table = "id," + column + "\na,%s\nb,1896048000\nc,1896048002\nd,1896048001";
    Loaded loaded = load(table.formatted(cell));

    assertThat(loaded.items()).isEqualTo(load(table.formatted(readAs)).items());
    assertThat(loaded.tally().warnings())
        .singleElement()
        .asString()
        .contains("1 row is read", column + " is '" + cell + "'");
    assertThat(load(table.formatted(cell), "--skip-bad-rows").items()).hasSize(3);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> load(table.formatted(cell), "--" + role + "-column=" + column))
        .withMessageContaining("line 2: " + column + " is '" + cell + "'");
  }

  private Loaded load(String table, String... flags) throws IOException {
    return Loaded.from(Files.writeString(folder.resolve("items.txt"), table), flags);
  }
}
