package io.medley.experiments.chart;

import java.util.List;

/**
 * One line of a chart.
 *
 * @param name shown in the legend
 * @param style 0 or more; picks the colour and the marker, so give a thing the same in every chart
 * @param dashed sets a variant apart from the line whose style it shares
 * @param points joined in this order
 */
public record Series(String name, int style, boolean dashed, List<Point> points) {

  /** Copies the points. */
  public Series {
    points = List.copyOf(points);
  }

  /** A solid line. */
  public Series(String name, int style, List<Point> points) {
    this(name, style, false, points);
  }
}
