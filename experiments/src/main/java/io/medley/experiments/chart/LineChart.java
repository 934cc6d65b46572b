package io.medley.experiments.chart;

import static io.medley.experiments.chart.Markup.fill;

import io.medley.solvers.Internal;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Lines with spread bands and a legend. Each line has its own marker as well as its own colour. */
public record LineChart(String title, Axis x, Axis y, List<Series> series) {
  /** The Okabe-Ito and Tol colours that stay apart with colour blindness and show on white. */
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#56b4e9", "#009e73", "#332288", "#cc79a7", "#666666", "#d55e00", "#e69f00",
          "#882255", "#000000", "#999933");

  private static final List<String> MARKERS =
      List.of(
          "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0z",
          "m-3-3h6v6h-6z",
          "m0-4.5l4 7h-8z",
          "m0-4.5l4.5 4.5-4.5 4.5-4.5-4.5z",
          "m0 4.5l4-7h-8z",
          "m-3.5-3.5l7 7m0-7l-7 7",
          "m-4.5 0h9m-4.5-4.5v9");

  private static final int LEFT = 92;
  private static final int RIGHT = 572;
  private static final int TOP = 44;
  private static final int BOTTOM = 344;
  private static final int LEGEND = RIGHT + 20;
  private static final int LEGEND_ROW = 21;
  private static final int LETTER_WIDTH = 7;

  /** Copies the series. */
  public LineChart {
    series = List.copyOf(series);
  }

  /** An SVG element that serves as a file or inside HTML, with no ids, scripts or styles. */
  public String svg() {
    Scale across = new Scale(x, shown().mapToDouble(Point::x), LEFT, RIGHT);
    Scale up =
        new Scale(
            y,
            shown().flatMapToDouble(p -> DoubleStream.of(p.y(), p.low(), p.high())),
            BOTTOM,
            TOP);
    StringBuilder svg = new StringBuilder();
    svg.append(
        fill(
            """
            <svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="%1$s" \
            width="%2$d" height="%3$d" viewBox="0 0 %2$d %3$d" \
            font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#222">
            <rect width="%2$d" height="%3$d" fill="#fff"/>
            <text x="%4$d" y="26" font-size="15" font-weight="bold">%1$s</text>
            """,
            title, width(), height(), LEFT));
    drawAxes(svg, across, up);
    series.forEach(each -> drawBand(svg, each, across, up));
    // The first series is the subject, so it goes on top.
    for (int i = series.size() - 1; i >= 0; i--) {
      drawLine(svg, series.get(i), TOP + 10 + i * LEGEND_ROW, across, up);
    }
    return svg.append("</svg>\n").toString();
  }

  /** One SVG element with the charts one below another. */
  @Internal
  public static String stacked(List<LineChart> charts) {
    StringBuilder panels = new StringBuilder();
    int width = 0;
    int height = 0;
    for (LineChart chart : charts) {
      panels.append(fill("<g transform=\"translate(0 %d)\">\n", height));
      panels.append(chart.svg()).append("</g>\n");
      width = Math.max(width, chart.width());
      height += chart.height();
    }
    String start =
        """
        <svg xmlns="http://www.w3.org/2000/svg" width="%1$d" height="%2$d" viewBox="0 0 %1$d %2$d">
        <rect width="%1$d" height="%2$d" fill="#fff"/>
        """;
    return fill(start, width, height) + panels + "</svg>\n";
  }

  private int width() {
    int longestName = series.stream().mapToInt(each -> each.name().length()).max().orElse(0);
    return Math.max(LEGEND + 44 + LETTER_WIDTH * longestName, LEFT + 9 * title.length());
  }

  private int height() {
    return Math.max(BOTTOM + 56, TOP + LEGEND_ROW * (series.size() + 1));
  }

  private Stream<Point> shown() {
    return series.stream().flatMap(each -> shown(each).stream());
  }

  private List<Point> shown(Series line) {
    return line.points().stream().filter(p -> x.shows(p.x()) && y.shows(p.y())).toList();
  }

  private void drawAxes(StringBuilder svg, Scale across, Scale up) {
    for (double tick : across.ticks()) {
      svg.append(
          fill(
              """
              <path d="M%1$.1f %2$dV%3$d" stroke="#e6e6e6"/>\
              <text x="%1$.1f" y="%3$d" dy="18" text-anchor="middle">%4$s</text>
              """,
              across.pixel(tick), TOP, BOTTOM, Scale.label(tick, 10)));
    }
    for (double tick : up.ticks()) {
      svg.append(
          fill(
              """
              <path d="M%2$d %1$.1fH%3$d" stroke="#e6e6e6"/>\
              <text x="%2$d" y="%1$.1f" dx="-7" dy="4" text-anchor="end">%4$s</text>
              """,
              up.pixel(tick), LEFT, RIGHT, Scale.label(tick, 10)));
    }
    svg.append(
        fill(
            """
            <path d="M%d %dV%dH%d" fill="none" stroke="#555"/>
            <text x="%d" y="%3$d" dy="42" text-anchor="middle">%s</text>
            <text transform="translate(16 %d) rotate(-90)" text-anchor="middle">%s</text>
            """,
            LEFT,
            TOP,
            BOTTOM,
            RIGHT,
            (LEFT + RIGHT) / 2,
            x.label(),
            (TOP + BOTTOM) / 2,
            y.label()));
  }

  private void drawBand(StringBuilder svg, Series line, Scale across, Scale up) {
    List<Point> points = shown(line);
    if (points.stream().allMatch(point -> point.low() == point.high())) {
      return;
    }
    StringBuilder outline = new StringBuilder();
    for (Point point : points) {
      outline.append(fill(" %.1f,%.1f", across.pixel(point.x()), up.pixel(point.high())));
      outline.insert(0, fill(" %.1f,%.1f", across.pixel(point.x()), up.pixel(point.low())));
    }
    svg.append(
        fill(
            "<polygon points=\"%s\" fill=\"%2$s\" stroke=\"%2$s\" opacity=\"%3$.2f\"/>\n",
            outline.toString().trim(), colour(line), Math.min(0.18, 0.7 / series.size())));
  }

  private void drawLine(StringBuilder svg, Series line, int legendY, Scale across, Scale up) {
    String marker = MARKERS.get(Math.floorMod(line.style(), MARKERS.size()));
    StringBuilder path = new StringBuilder(fill("M%d %dh28", LEGEND, legendY));
    StringBuilder markers =
        new StringBuilder(fill("<path d=\"M%d %d%s\"/>\n", LEGEND + 14, legendY, marker));
    String move = "M";
    for (Point point : shown(line)) {
      String at = fill("%.1f %.1f", across.pixel(point.x()), up.pixel(point.y()));
      path.append(move).append(at);
      move = "L";
      markers.append(
          fill(
              "<path d=\"M%s%s\"><title>%s: %s at %s</title></path>\n",
              at, marker, line.name(), Scale.label(point.y(), 6), Scale.label(point.x(), 6)));
    }
    svg.append(
            fill(
                """
                <text x="%d" y="%d" dy="4">%s</text>
                <g stroke="%s" fill="%s" stroke-width="1.6">
                <path d="%s" fill="none" stroke-dasharray="%s"/>
                """,
                LEGEND + 36,
                legendY,
                line.name(),
                colour(line),
                line.dashed() ? "#fff" : colour(line),
                path.toString(),
                line.dashed() ? "5 4" : "none"))
        .append(markers)
        .append("</g>\n");
  }

  private static String colour(Series line) {
    return COLOURS.get(Math.floorMod(line.style(), COLOURS.size()));
  }
}
