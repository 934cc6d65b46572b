package io.medley.solvers.refinement;

import io.medley.solvers.constraint.Quotas;
import io.medley.solvers.constraint.Tally;
import java.util.BitSet;

/**
 * An integer program: the heaviest set within the quotas that holds the pins. Floors are soft, at a
 * penalty that outweighs any set, so there is always an answer, and it misses as few as it can.
 *
 * @param weights each element's weight; negative infinity for one that cannot be chosen
 * @param unit the largest size of a weight
 */
record IntegerProgram(Quotas quotas, BitSet pins, double[] weights, double unit) {

  static IntegerProgram of(Quotas quotas, BitSet pins, BitSet barred, double[] given) {
    double[] weights = barred.isEmpty() ? given : given.clone();
    double largest = 0;
    for (double weight : weights) {
      largest = Math.abs(weight) > largest ? Math.abs(weight) : largest;
    }
    barred.stream().forEach(element -> weights[element] = Double.NEGATIVE_INFINITY);
    return new IntegerProgram(quotas, pins, weights, largest > 0 ? largest : 1);
  }

  /** The cost of falling one short of a floor. */
  double floorPenalty() {
    return 2 * unit * (quotas.rank() + 1);
  }

  /** A set's weight, less its penalties for missed floors. */
  double score(int[] set) {
    Tally tally = quotas.of(set);
    double total = -floorPenalty() * tally.missing();
    for (int element : set) {
      total += weights[element];
    }
    return total;
  }

  /** The set with the higher score; the first among equals. */
  int[] better(int[] first, int[] second) {
    return score(second) > score(first) ? second : first;
  }

  /**
   * How many elements of one kind could be chosen together. Where they are interchangeable, only
   * that many of the heaviest need be looked at.
   */
  int mostOfKind(int kind) {
    if (!quotas.interchangeableWithinKinds()) {
      return Integer.MAX_VALUE;
    }
    int most = quotas.rank();
    for (int quota : quotas.ofKind(kind)) {
      most = Math.min(most, quotas.get(quota).most());
    }
    return most;
  }
}
