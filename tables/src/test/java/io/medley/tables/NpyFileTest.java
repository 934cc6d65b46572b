package io.medley.tables;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NpyFileTest {
  @TempDir Path folder;
  private Path table;

  @BeforeEach
  void writeTable() throws IOException {
    table = Files.writeString(folder.resolve("films.csv"), "id,title\na,Up\n\nb,Dawn\n");
  }

  @ParameterizedTest
  @CsvSource({
    "<f4, False, 0000803f 000000c0 00004040 00008040",
    ">f4, True, 3f800000 40400000 c0000000 40800000",
    "<f8, False, 000000000000f03f 00000000000000c0 0000000000000840 0000000000001040",
    "<f2, False, 003c 00c0 0042 0044",
    "|i1, False, 01 fe 03 04"
  })
  void vectorsBesideATableAreItsFeatures(String type, String byColumn, String hex)
      throws IOException {
    write("films.npy", type, byColumn, "2, 2", HexFormat.of().parseHex(hex.replace(" ", "")));

    Loaded loaded = Loaded.from(table);

    assertThat(loaded.item("a").getFeatures()).containsExactly(1f, -2f);
    assertThat(loaded.item("b").getFeatures()).containsExactly(3f, 4f);
    assertThat(loaded.description()).contains("films.npy (2 rows of 2)");
  }

  @ParameterizedTest
  @CsvSource({"False", "True"})
  void rowsStayAlignedAcrossBlocksAndSkippedRows(String byColumn) throws IOException {
    int rows = 20;
    int dimension = 60_000;
    ByteBuffer data = ByteBuffer.allocate(4 * rows * dimension);
    StringBuilder ids = new StringBuilder("id,title\n");
    for (int row = 0; row < rows; row++) {
      ids.append(row == 3 ? "ragged\n" : row + ",t\n");
      data.putFloat(4 * (byColumn.equals("True") ? 5 * rows + row : row * dimension + 5), row);
    }
    Files.writeString(table, ids);
    write("embeddings.npy", ">f4", byColumn, rows + ", " + dimension, data.array());

    assertThat(Loaded.from(table, "--skip-bad-rows").items())
        .hasSize(rows - 1)
        .allSatisfy(
            (id, item) -> assertThat(item.getFeatures().get(5)).isEqualTo(Float.valueOf(id)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "|i1; 3, 2; has 3 vectors, but the table has 2 rows",
        "|i1; 1, 2; has 1 vectors, but the table has more rows",
        "|i1; 999999999999, 2; cut short",
        "|i1; 1, 70000; more features than the limit",
        "|i1; 4,; two-dimensional",
        "|O; 2, 2; two-dimensional array of numbers",
        "<f2; 2, 2; [0, 0] is NaN"
      })
  void anUnsuitableArrayIsRefused(String type, String shape, String fault) throws IOException {
    Path array = write("other.npy", type, "False", shape, HexFormat.of().parseHex("ff".repeat(8)));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> Loaded.from(table, "--vectors=" + array))
        .withMessageContainingAll("other.npy", fault);
  }

  @ParameterizedTest
  @ValueSource(strings = {"3, 2", "1, 2", "2,"})
  void anArrayOfAnotherNameAndShapeIsNotTakenForTheVectors(String shape) throws IOException {
    write("weights.npy", "|i1", "False", shape, new byte[6]);

    assertThat(Loaded.from(table).item("a").getFeatures()).isEmpty();
  }

  private Path write(String name, String type, String byColumn, String shape, byte[] data)
      throws IOException {
    String header =
        "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n".formatted(type, byColumn, shape);
    ByteBuffer file = ByteBuffer.allocate(10 + header.length() + data.length);
    file.order(ByteOrder.LITTLE_ENDIAN).put("\u0093NUMPY\1\0".getBytes(ISO_8859_1));
    file.putShort((short) header.length()).put(header.getBytes(ISO_8859_1)).put(data);
    return Files.write(folder.resolve(name), file.array());
  }
}
