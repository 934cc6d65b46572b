package io.medley.experiments;

import io.medley.experiments.chart.Point;
import java.util.Arrays;
import java.util.stream.IntStream;

/** One figure for each seed. */
record PerSeedValues(double[] values) {

  double mean() {
    return Arrays.stream(values).average().orElseThrow();
  }

  /** The standard deviation; 0 for a single figure. */
  double deviation() {
    double mean = mean();
    double squares = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
    // A mean of equal figures can differ from them in its last bit.
    boolean constant = Arrays.stream(values).allMatch(value -> value == values[0]);
    return constant ? 0 : Math.sqrt(squares / (values.length - 1));
  }

  /**
   * A sample whose mean is the ratio of the two means, and whose spread is that of the differences
   * seed by seed. Luck that both share, such as a rich realisation, cancels out.
   */
  PerSeedValues over(PerSeedValues other) {
    double base = other.mean();
    double ratio = mean() / base;
    return new PerSeedValues(
        IntStream.range(0, values.length)
            .mapToDouble(seed -> ratio + (values[seed] - ratio * other.values[seed]) / base)
            .toArray());
  }

  double standardError() {
    return deviation() / Math.sqrt(values.length);
  }

  /** The mean at x, within one standard deviation. */
  Point point(double x) {
    return new Point(x, mean(), mean() - deviation(), mean() + deviation());
  }
}
