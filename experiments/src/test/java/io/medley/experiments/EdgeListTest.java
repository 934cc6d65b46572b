package io.medley.experiments;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.medley.solvers.advertising.Campaign;
import io.medley.solvers.advertising.Network;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EdgeListTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 2 0.25\n2   3 4\n",
        "# from to\n% weighted\n\n2\t3\t4\r\n1\t2\t.25\r\n3\t3\t9\r\n",
        "\uFEFFSource, Target, Year, Weight\n1, 2, 2020, 0.25\n2, 3, 2021, 4\n,,,\n",
        "von;nach;weight\n1;2;0,25\n2;3;4\n2;1;0,25\n",
        "\"Ann, A\",Bob,0.25\nBob,\"Cy\",4e0\n"
      })
  void ordinaryFormsGiveTheSameFriendships(String text) throws IOException {
    assertThat(gains(read(text, UTF_8, false))).containsExactly(0.5, 2.5, 2);
  }

  @Test
  void directedRowsInfluenceOneWay() throws IOException {
    assertThat(gains(read("1 2 0.25\n2 3 4\n", UTF_16, true))).containsExactly(0.5, 2, 0);
  }

  @Test
  void drawnWeightsDependOnNeitherTheOrderOfRowsNorAnUnknownColumn() throws IOException {
    double[] plain = gains(read("ann bob\nbob cy\n", UTF_8, false));

    assertThat(plain).hasSize(3).doesNotHaveDuplicates();
    assertThat(gains(read("userID,friendID,year\ncy,bob,2020\nann,bob,2021\n", UTF_8, false)))
        .isEqualTo(plain);
  }

  @ParameterizedTest
  @CsvSource({
    "'1 2|3', line 2: expected two users",
    "'1 2 1|2 3 -1', line 2: the weight",
    "'1 2 1||2 3', line 3: the weight",
    "'1 2|2 3 4', line 2: 3 cells",
    "'1 2 1|1 2 2', line 2: this edge was given before",
    "'1,2|\"2,3', line 2: a quote",
    "'from to|1 1', no row joins"
  })
  void aBadRowIsNamed(String lines, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(lines.replace('|', '\n'), UTF_8, false))
        .withMessageContaining(message);
  }

  private Network read(String text, Charset charset, boolean directed) throws IOException {
    Path file = Files.writeString(folder.resolve("edges.txt"), text, charset);
    return EdgeList.read(file, directed, note -> {});
  }

  /** Each user's sum of the roots of their weights. */
  private static double[] gains(Network network) {
    return IntStream.range(0, network.users())
        .mapToDouble(new Campaign(network, 1).expectedRevenue().empty()::gain)
        .toArray();
  }
}
