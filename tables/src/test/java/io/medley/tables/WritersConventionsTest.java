package io.medley.tables;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What pandas, Spark, Hive, Excel and NumPy mean by the files that they write. */
class WritersConventionsTest {
  @TempDir Path folder;

  @Test
  void anIndexInTheFooterGivesTheIds() {
    Loaded named = load("pandas-range-index/items.parquet");

    assertThat(named.items()).containsOnlyKeys("0", "1", "2");
    assertThat(named.item("0").getLabels()).containsExactly("zero");
    assertThat(named.description()).contains("id = item_id");
    assertThat(Loaded.from(Loaded.resource("parquet/unnamed-index.parquet")).items())
        .containsOnlyKeys("10", "12", "14");
  }

  @Test
  void feedbackThatNamesNumbersMeansTheIndexAndNotTheTitles() throws IOException {
    Files.copy(Loaded.resource("parquet/titles.parquet"), folder.resolve("items.parquet"));

    Files.writeString(folder.resolve("events.csv"), "user,item\nu,0\nv,1");
    assertThat(Loaded.from(folder).items()).containsOnlyKeys("0", "1", "2");
    Files.writeString(folder.resolve("events.csv"), "user,item\nu,Heat\nv,Up");
    assertThat(Loaded.from(folder).items()).containsOnlyKeys("Heat", "Up", "Dawn");
  }

  @Test
  void aWritersUnfinishedFilesAreNoData() {
    assertThat(Loaded.feedback(Loaded.resource("formats/spark-temporary/plays"))).hasSize(3);
  }

  @Test
  void parquetFilesNeedNoExtension() {
    assertThat(load("hive-no-extension/trino").description()).contains("2 Parquet files");
    assertThat(load("hive-no-extension/trino").items()).containsKeys("a", "b", "c");
  }

  @Test
  void theOnlyFileOfAPartitionedFolderHasItsPartition() throws IOException {
    Path part = Files.createDirectories(folder.resolve("_shard=1/tag=new")).resolve("000000_0");
    Files.copy(Loaded.resource("parquet/unnamed-index.parquet"), part);
    Files.createFile(folder.resolve("_SUCCESS"));

    assertThat(Loaded.from(folder).item("10").getLabels()).containsExactly("new");
  }

  @ParameterizedTest
  @CsvSource({
    "_delta_log/0.json, Delta",
    ".hoodie/hoodie.properties, Hudi",
    "metadata/v1.metadata.json, Iceberg"
  })
  void aTableThatKeepsDeletedRowsIsRefusedByName(String log, String format) throws IOException {
    Files.copy(Loaded.resource("parquet/films-snappy.parquet"), folder.resolve("part-0.parquet"));
    Files.createDirectories(folder.resolve(log).getParent());
    Files.writeString(folder.resolve(log), "{\"commitInfo\": {}}");

    assertThatIllegalArgumentException()
        .isThrownBy(() -> Loaded.from(folder))
        .withMessageContaining(format + " table");
  }

  @Test
  void aWorkbooksEscapesAreCharacters() {
    Loaded sheet = load("excel-escapes/cr.xlsx");

    assertThat(sheet.items()).containsOnlyKeys("a", "SKU_x0041_1");
    assertThat(sheet.item("a").getTitle()).isEqualTo("Line one\nline two");
    assertThat(sheet.item("a").getLabels()).containsExactly("Drama");
  }

  @Test
  void aWorkbooksDatesMayBeInIsoForm() {
    assertThat(load("excel-iso-dates/iso.xlsx").item("b").getExpiresAt())
        .isEqualTo(Instant.parse("2099-01-31T00:00:00Z").toEpochMilli());
  }

  @ParameterizedTest
  @CsvSource({"2, 65535", "4, 4294967295", "8, 4294967295"})
  void vectorsMayBeUnsigned(int width, float largest) throws IOException {
    String header = "{'descr': '<u" + width + "', 'fortran_order': False, 'shape': (1, 2), }\n";
    String numbers =
        "\u00ff".repeat(Math.min(width, 4)) + "\0".repeat(2 * width - Math.min(width, 4));
    Files.writeString(
        folder.resolve("v.npy"),
        "\u0093NUMPY\1\0" + (char) header.length() + "\0" + header + numbers,
        ISO_8859_1);

    assertThat(
            Loaded.from(Files.writeString(folder.resolve("v.csv"), "id,title\na,A"))
                .item("a")
                .getFeatures())
        .containsExactly(largest, 0f);
  }

  private static Loaded load(String name) {
    return Loaded.from(Loaded.resource("formats/" + name));
  }
}
