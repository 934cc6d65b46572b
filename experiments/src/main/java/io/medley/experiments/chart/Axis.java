package io.medley.experiments.chart;

/** An axis, whose range follows the data. A logarithmic one leaves out points at or below zero. */
public record Axis(String label, boolean logarithmic) {

  /** An axis with even steps. */
  public static Axis linear(String label) {
    return new Axis(label, false);
  }

  /** An axis with even ratios. */
  public static Axis log(String label) {
    return new Axis(label, true);
  }

  boolean shows(double value) {
    return !logarithmic || value > 0;
  }
}
