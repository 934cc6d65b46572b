package io.medley.experiments.chart;

/** A measurement, with the bottom and top of its spread. */
public record Point(double x, double y, double low, double high) {

  /** Refuses numbers that are not finite. */
  public Point {
    if (!Double.isFinite(x + y + low + high)) {
      throw new IllegalArgumentException(
          "cannot plot (%s, %s) with spread %s to %s".formatted(x, y, low, high));
    }
  }

  /** A measurement with no spread. */
  public Point(double x, double y) {
    this(x, y, y, y);
  }
}
