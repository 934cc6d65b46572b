package io.medley.app.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.medley.schemas.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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

  @Test
  void repeatedTitlesThatStandInForIdsNameTheFlag() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> load("Rank,Name\n1,Tetris\n2,Tetris"))
        .withMessageContaining("--id-column");
  }

  private Loaded load(String table, String... flags) throws IOException {
    return Loaded.from(Files.writeString(folder.resolve("items.txt"), table), flags);
  }
}
