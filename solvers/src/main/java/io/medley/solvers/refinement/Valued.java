package io.medley.solvers.refinement;

import io.medley.solvers.Internal;

/**
 * A set and its value.
 *
 * @param elements the members, in no particular order
 * @param value the objective's value for them
 */
@Internal
public record Valued(int[] elements, double value) {

  /** Whether this set is worth more than another, by more than rounding. */
  public boolean beats(Valued other) {
    return value > other.value + 1e-11 * Math.abs(other.value);
  }

  /** The other set if it beats this one; otherwise this one. */
  public Valued orBetter(Valued other) {
    return other.beats(this) ? other : this;
  }
}
