package io.medley.experiments.chart;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;

/** Places values along an axis, and picks round ones for its ticks. */
final class Scale {
  private static final double MARGIN = 0.04;
  private static final int MOST_TICKS = 7;

  private final boolean logarithmic;
  private final double low;
  private final double high;
  private final double start;
  private final double end;

  /** Fits the values between two pixels. */
  Scale(Axis axis, DoubleStream values, double start, double end) {
    this.logarithmic = axis.logarithmic();
    this.start = start;
    this.end = end;
    DoubleSummaryStatistics range =
        values.filter(axis::shows).map(this::straightened).summaryStatistics();
    double least = range.getCount() == 0 ? 0 : range.getMin();
    double most = range.getCount() == 0 ? 1 : range.getMax();
    boolean flat = most - least <= 1e-9 * Math.abs(most);
    double margin = flat ? (most == 0 ? 1 : 0.1 * Math.abs(most)) : MARGIN * (most - least);
    low = least - margin;
    high = most + margin;
  }

  /** The pixel of a value; one that a logarithmic axis cannot show goes to its foot. */
  double pixel(double value) {
    double along = logarithmic && value <= 0 ? low : straightened(value);
    return start + (end - start) * (along - low) / (high - low);
  }

  List<Double> ticks() {
    if (!logarithmic) {
      return evenTicks(low, high);
    }
    if (high - low < 1) {
      return evenTicks(Math.pow(10, low), Math.pow(10, high));
    }
    int stride = (int) Math.ceil((high - low) / MOST_TICKS);
    int[] multiples = high - low < 3 ? new int[] {1, 2, 5} : new int[] {1};
    List<Double> ticks = new ArrayList<>();
    for (int power = (int) Math.floor(low); power <= high; power += stride) {
      for (int multiple : multiples) {
        double tick = multiple * Math.pow(10, power);
        if (Math.log10(tick) >= low && Math.log10(tick) <= high) {
          ticks.add(tick);
        }
      }
    }
    return ticks;
  }

  static String label(double value, int digits) {
    double size = Math.abs(value);
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    if (size != 0 && (size < 1e-5 || size >= 1e9)) {
      return String.format(Locale.ROOT, "%." + (rounded.precision() - 1) + "e", rounded);
    }
    return new DecimalFormat("#,##0.##########", DecimalFormatSymbols.getInstance(Locale.ROOT))
        .format(rounded);
  }

  private double straightened(double value) {
    return logarithmic ? Math.log10(value) : value;
  }

  private static List<Double> evenTicks(double from, double to) {
    double least = (to - from) / MOST_TICKS;
    double unit = Math.pow(10, Math.floor(Math.log10(least)));
    double step =
        DoubleStream.of(1, 2, 5).map(m -> m * unit).filter(s -> s >= least).min().orElse(10 * unit);
    List<Double> ticks = new ArrayList<>();
    for (long i = (long) Math.ceil(from / step); i * step <= to && ticks.size() < 20; i++) {
      ticks.add(i * step);
    }
    return ticks;
  }
}
