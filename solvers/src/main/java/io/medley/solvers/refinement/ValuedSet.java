package io.medley.solvers.refinement;

import io.medley.solvers.Internal;

/**
 * A set and its value.
 *
 * @param elements the members, in no particular order
 * @param value the objective's value for them
 */
@Internal
public record ValuedSet(int[] elements, double value) {

  /** Whether this set is worth more than another, by more than rounding. */
  public boolean beats(ValuedSet other) {
    return value > other.value + 1e-11 * Math.abs(other.value);
  }

  /** The other set if it beats this one; otherwise this one. */
  public ValuedSet orBetter(ValuedSet other) {
    return other.beats(this) ? other : this;
  }
}
