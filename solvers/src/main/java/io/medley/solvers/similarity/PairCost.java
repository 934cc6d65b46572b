package io.medley.solvers.similarity;

import io.medley.solvers.Internal;

/**
 * What a pair of members costs a set, as a function of their similarity. It is the sum of a line, a
 * parabola that starts at one similarity, and a ramp between two others. Costs are in fixed point,
 * like similarities, so that they add up the same in any order.
 */
@Internal
public final class PairCost {
  final int curveFrom;
  final int rampFrom;
  final int rampWidth;

  // The three coefficients, scaled so that the greatest cost is just below 1.
  final float line;
  final float curve;
  final float ramp;

  private final double slope;
  private final Rise parabola;
  private final double scale;

  /**
   * A term that is 0 up to one similarity, and reaches its height at another.
   *
   * @param from where it starts to rise
   * @param to where it reaches its height
   * @param height its greatest value
   */
  public record Rise(double from, double to, double height) {
    /** No term at all. */
    public static final Rise NONE = new Rise(1, 1, 0);

    /** The value of a ramp at a similarity. */
    public double at(double similarity) {
      return similarity <= from ? 0 : height * Math.min(1, (similarity - from) / (to - from));
    }
  }

  /**
   * A straight line over the similarities.
   *
   * @param intercept its value at a similarity of 0, which is never positive
   * @param slope its slope, which is never negative
   */
  public record Line(double intercept, double slope) {}

  /**
   * Adds up the three terms.
   *
   * @param parabola must reach its height at a similarity of 1
   */
  public PairCost(double slope, Rise parabola, Rise step) {
    this.slope = slope;
    this.parabola = parabola;
    double greatest = slope + parabola.height() + step.height();
    scale = greatest == slope ? slope : greatest * 1.001;
    curveFrom = (int) (parabola.from() * Tiles.ONE);
    rampFrom = (int) (step.from() * Tiles.ONE);
    rampWidth = Math.max(1, (int) (step.to() * Tiles.ONE) - rampFrom);
    double curveWidth = Math.max(1, Tiles.ONE - curveFrom) * Tiles.UNIT;
    line = (float) (slope / scale);
    curve = (float) (parabola.height() / scale / curveWidth / curveWidth);
    ramp = (float) (step.height() / scale / (rampWidth * Tiles.UNIT));
  }

  /** A cost in proportion to the similarity. */
  public static PairCost linear(double slope) {
    return new PairCost(slope, Rise.NONE, Rise.NONE);
  }

  /** Whether the cost is in proportion to the similarity. */
  public boolean isLinear() {
    return scale == slope;
  }

  /** The tangent at a similarity, with the ramp left out. No cost is below it, but for rounding. */
  public Line tangentAt(double similarity) {
    double past = Math.max(0, similarity - parabola.from());
    double width = Math.max(Tiles.UNIT, 1 - parabola.from());
    double bend = parabola.height() / (width * width);
    return new Line(bend * past * (past - 2 * similarity), slope + 2 * bend * past);
  }

  /** No pair costs more. */
  public double greatest() {
    return scale;
  }

  /** The worth of one fixed-point unit of cost. */
  public double unit() {
    return scale * Tiles.UNIT;
  }

  /** The costs of a row of fixed-point similarities, whose length is whole blocks. */
  public int[] ofRow(int[] similarities) {
    if (isLinear()) {
      return similarities;
    }
    int[] costs = new int[similarities.length];
    Kernels.BEST.pairCosts(similarities, costs.length, this, costs);
    return costs;
  }
}
