package io.medley.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.medley.schemas.Item;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parquet, Excel and standard input. */
class OtherFormatsTest {
  private static final String FILMS =
      """
      id,title,genres,embedding,score,cost,expiresAt
      a,Léon,Action|Drama,[0.1 0.2],1.5,1.25,2040-01-31T18:00Z
      b,B,,[1 0],,,
      007,,,[0 -1.5],2,10,
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"snappy", "gzip", "zstd", "lz4", "v2-int96"})
  void parquetGivesWhatTheSameCsvGives(String form) throws IOException {
    Loaded csv = Loaded.from(Files.writeString(folder.resolve("films.csv"), FILMS));

    assertThat(Loaded.from(Loaded.resource("parquet/films-" + form + ".parquet")).items())
        .isEqualTo(csv.items());
  }

  @Test
  void parquetsStructsAreLabelsAndItsListsAreVectors() {
    Item item = Loaded.from(Loaded.resource("parquet/structs.parquet")).item("2");

    assertThat(item.getLabels()).containsExactly("y");
    assertThat(item.getFeatures()).containsExactly(4f, 5f, 6f);
  }

  @Test
  void thePartitionsOfAFolderAreAColumn() {
    assertThat(Loaded.feedback(Loaded.resource("parquet/partitioned")))
        .extracting(
            sent ->
                sent.getValue().getEvent()
                    + " "
                    + Instant.ofEpochMilli(sent.getValue().getTimestamp()))
        .containsExactly("buy 2020-01-02T00:00:00Z", "view 2020-01-01T00:00:00Z");
  }

  @Test
  void parquetThatCannotBeReadIsRefusedWithTheReason() throws IOException {
    Path whole = Loaded.resource("parquet/films-snappy.parquet");
    Path cut = Files.write(folder.resolve("cut"), Arrays.copyOf(Files.readAllBytes(whole), 500));

    assertRefused(cut, "cut short or damaged");
    assertRefused(Loaded.resource("parquet/films-brotli.parquet"), "compressed with BROTLI");
    assertRefused(whole, "--separator is given, but", "--separator=;");
  }

  @Test
  void aSheetIsReadAsItIsShown() throws IOException {
    Path file = folder.resolve("shop.xlsx");
    try (OutputStream out = Files.newOutputStream(file);
        Workbook workbook = new Workbook(out, "test", "1.0")) {
      workbook.newWorksheet("Notes").value(0, 0, "Do not edit");
      Worksheet sheet = workbook.newWorksheet("Stock");
      sheet.value(0, 0, "Spring range");
      fill(sheet, 2, "SKU", "Name", "Expires", "f0", "f1");
      fill(sheet, 3, 7, 1984, LocalDate.of(2040, 1, 31), 0.125, 1234.567);
      sheet.style(3, 1).format("000").set();
      sheet.style(3, 3).format("dd/mm/yyyy").set();
      sheet.style(3, 4).format("0.0").set();
    }

    Item item = Loaded.from(file).item("007");

    assertThat(item.getTitle()).isEqualTo("1984");
    assertThat(item.getExpiresAt()).isEqualTo(Instant.parse("2040-01-31T00:00:00Z").toEpochMilli());
    assertThat(item.getFeatures()).containsExactly(0.125f, 1234.567f);
  }

  @Test
  void oneOfSeveralTablesInAWorkbookMustBeNamed() throws IOException {
    Path file = folder.resolve("years.xlsx");
    try (OutputStream out = Files.newOutputStream(file);
        Workbook workbook = new Workbook(out, "test", "1.0")) {
      for (String name : List.of("Old", "New")) {
        Worksheet sheet = workbook.newWorksheet(name);
        fill(sheet, 0, "id", "title", "score");
        fill(sheet, 1, name, "A", 1);
        fill(sheet, 2, "b", "B", 2);
        fill(sheet, 3, "c", "C", name.equals("Old") ? "high" : 3);
      }
    }

    assertThat(Loaded.from(file, "--sheet=new").items()).containsOnlyKeys("New", "b", "c");
    assertRefused(file, "has the sheets Old, New; say which with --sheet");
    assertRefused(file, "the sheets are Old, New", "--sheet=Next");
    assertRefused(file, "row 4: score is 'high'", "--sheet=1", "--score-column=score");
  }

  @Test
  void aDashIsStandardInputInAnyFormat() throws IOException {
    InputStream original = System.in;
    try {
      System.setIn(new ByteArrayInputStream(Bytes.gzip(Bytes.utf8(FILMS))));
      Loaded text = Loaded.from(Path.of("-"));
      System.setIn(
          new ByteArrayInputStream(
              Files.readAllBytes(Loaded.resource("parquet/films-zstd.parquet"))));

      assertThat(Loaded.from(Path.of("-")).items()).hasSize(3).isEqualTo(text.items());
      assertThat(text.description()).startsWith("standard input (separated by commas)");
    } finally {
      System.setIn(original);
    }
  }

  /** Fills a row from its second column on. */
  private static void fill(Worksheet sheet, int row, Object... values) {
    for (int i = 0; i < values.length; i++) {
      if (values[i] instanceof Number number) {
        sheet.value(row, i + 1, number);
      } else if (values[i] instanceof LocalDate date) {
        sheet.value(row, i + 1, date);
      } else {
        sheet.value(row, i + 1, values[i].toString());
      }
    }
  }

  private static void assertRefused(Path file, String message, String... flags) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Loaded.from(file, flags))
        .withMessageContaining(message);
  }
}
