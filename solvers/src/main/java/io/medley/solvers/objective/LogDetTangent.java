package io.medley.solvers.objective;

import io.medley.solvers.objective.Refinable.LinearBounds;
import java.util.Arrays;

/**
 * {@link LogDet} as it looks from one set, with three linear functions that lie above it. All leave
 * out the charge for near-duplicates, which is never negative.
 *
 * <ul>
 *   <li>No element gains more than it would alone.
 *   <li>Log det is concave in the sum of the members' outer products, so it lies below its tangent,
 *       whose slope along an element is that element's variance given the set.
 *   <li>K's eigenvalues add up to the set's size. The largest is at least the members' sum of
 *       squared projections on any one direction, and at best the others are equal.
 * </ul>
 */
final class LogDetTangent implements Refinable.Tangent {
  private static final int SUBSTITUTES = 48;

  /** A linear function of a set. */
  private record Line(double constant, double[] weights) {
    Line halfwayTo(Line other) {
      double[] mean = new double[weights.length];
      Arrays.setAll(mean, element -> (weights[element] + other.weights[element]) / 2);
      return new Line((constant + other.constant) / 2, mean);
    }

    double relaxed(LinearBounds allowed) {
      return constant + allowed.relaxed(weights);
    }
  }

  private final LogDet function;
  private final int[] set;
  private final double[] worth;
  private final double[] variances;

  /** Each element's sum of K with the members. */
  private final double[] kernelSums;

  private final double logDet;

  LogDetTangent(LogDet function, int[] set) {
    this.function = function;
    this.set = set;
    LogDet.Cholesky factor = function.empty();
    Arrays.stream(set).forEach(factor::add);
    logDet = factor.logDet();
    worth = new double[function.size()];
    variances = new double[worth.length];
    kernelSums = new double[worth.length];
    for (int element = 0; element < worth.length; element++) {
      double[] kernel = factor.kernel(element);
      for (int i = 0; i < set.length; i++) {
        kernelSums[element] += kernel[i];
      }
      double repeats = function.repeatCost(kernel);
      variances[element] = factor.eliminate(kernel);
      worth[element] = function.gain(element, variances[element]) - repeats;
    }
    for (int member : set) {
      // A member is no near-duplicate of itself.
      worth[member] += function.repeatCost(new double[] {1, 0});
    }
  }

  @Override
  public double[] worth() {
    return worth;
  }

  /** An element that is close to a member gains little beside it, but may be the better one. */
  @Override
  public int[] substitutes() {
    return Top.of(tangent().weights(), SUBSTITUTES);
  }

  @Override
  public double upperBound(LinearBounds allowed, double attained) {
    double[] alone = new double[worth.length];
    double first = function.weight();
    Arrays.setAll(alone, element -> function.own(element) + first);
    Line best = tangent();
    double bound = best.relaxed(allowed);
    if (set.length > 1) {
      Line eigenvalues = eigenvalues();
      for (Line line : new Line[] {eigenvalues, eigenvalues.halfwayTo(best)}) {
        double relaxed = line.relaxed(allowed);
        best = relaxed < bound ? line : best;
        bound = Math.min(bound, relaxed);
      }
    }
    double searched =
        best.constant() + allowed.searched(best.weights(), attained - best.constant());
    return Math.min(Math.min(bound, searched), allowed.relaxed(alone));
  }

  private Line tangent() {
    double scale = function.weight() / LogDet.LN_2;
    double[] slopes = new double[worth.length];
    Arrays.setAll(slopes, element -> function.own(element) + scale * variances[element]);
    double constant = scale * logDet + function.rounding();
    for (int member : set) {
      constant -= scale * variances[member];
    }
    return new Line(constant, slopes);
  }

  /**
   * The direction is the members' mean. Each eigenvalue's {@code ln(1 + x)} is replaced by a
   * tangent: the largest's at this set's sum of squared projections, the others' at an equal share
   * of the rest.
   */
  private Line eigenvalues() {
    double squaredLength = Arrays.stream(Elements.at(kernelSums, set)).sum();
    double largest = 0;
    for (int member : set) {
      largest += kernelSums[member] * kernelSums[member] / squaredLength;
    }
    double other = Math.min(largest, Math.max(0, set.length - largest) / (set.length - 1));
    double scale = function.weight() / LogDet.LN_2;
    double perMember = 1 / (1 + other) + intercept(other);
    double perSquare = (1 / (1 + other) - 1 / (1 + largest)) / squaredLength;
    double[] weights = new double[worth.length];
    for (int element = 0; element < weights.length; element++) {
      double square = kernelSums[element] * kernelSums[element];
      weights[element] = function.own(element) + scale * (perMember - perSquare * square);
    }
    return new Line(scale * (intercept(largest) - intercept(other)) + function.rounding(), weights);
  }

  /** The value at 0 of the tangent to {@code ln(1 + x)} at a point. */
  private static double intercept(double point) {
    return StrictMath.log1p(point) - point / (1 + point);
  }
}
