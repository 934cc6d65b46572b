package io.medley.experiments.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.StringReader;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

class LineChartTest {

  @Test
  void textStaysText() throws Exception {
    String markup = "</text><script>\"a\" & 'b' %s";
    Series line = new Series(markup + "\0", 0, List.of(new Point(1, 2)));

    String svg = new LineChart(markup, Axis.linear(markup), Axis.log(markup), List.of(line)).svg();

    assertThat(texts(svg, "script")).isEmpty();
    assertThat(texts(svg, "text")).contains(markup, markup + "\uFFFD");
  }

  @Test
  void numbersDoNotFollowTheLocale() {
    LineChart chart = chart(Axis.linear("y"), new Point(0.5, 1234.5, 1000, 2000), new Point(1, 1));
    String usual = chart.svg();
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      assertThat(chart.svg()).isEqualTo(usual).contains("1,234.5 at 0.5");
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void aLogAxisSpacesRatiosEvenlyAndALinearOneHasRoundTicks() {
    Scale log = new Scale(Axis.log(""), DoubleStream.of(1, 10_000), 0, 100);
    Scale linear = new Scale(Axis.linear(""), DoubleStream.of(-0.1, 0.42), 0, 100);

    assertThat(log.ticks()).containsExactly(1.0, 10.0, 100.0, 1e3, 1e4);
    assertThat(log.pixel(100)).isCloseTo(50, within(1e-9));
    assertThat(linear.ticks().stream().map(tick -> Scale.label(tick, 10)))
        .containsExactly("-0.1", "0", "0.1", "0.2", "0.3", "0.4");
  }

  @Test
  void onlyASpreadGetsABand() throws Exception {
    Axis y = Axis.linear("y");

    assertThat(texts(chart(y, new Point(1, 2, 1, 3), new Point(2, 2)).svg(), "polygon")).hasSize(1);
    assertThat(texts(chart(y, new Point(1, 2), new Point(2, 2)).svg(), "polygon")).isEmpty();
  }

  @Test
  void emptyFlatAndUnplottableDataStillDraw() throws Exception {
    for (Axis y : List.of(Axis.linear("y"), Axis.log("y"))) {
      for (LineChart chart :
          List.of(
              chart(y),
              chart(y, new Point(0, 0)),
              chart(y, new Point(1, 1), new Point(2, 1)),
              chart(y, new Point(1, 1e-12, -1, 1), new Point(2, 1e15)))) {
        assertThat(chart.svg()).doesNotContain("NaN", "Infinity");
        assertThat(texts(chart.svg(), "text")).hasSizeBetween(8, 30);
      }
    }
    assertThatIllegalArgumentException().isThrownBy(() -> new Point(1, Double.NaN));
  }

  private static LineChart chart(Axis y, Point... points) {
    return new LineChart("t", Axis.linear("x"), y, List.of(new Series("s", 0, List.of(points))));
  }

  private static List<String> texts(String svg, String tag) throws Exception {
    NodeList nodes =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(svg)))
            .getElementsByTagName(tag);
    return IntStream.range(0, nodes.getLength())
        .mapToObj(i -> nodes.item(i).getTextContent())
        .toList();
  }
}
