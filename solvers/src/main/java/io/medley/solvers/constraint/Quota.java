package io.medley.solvers.constraint;

import io.medley.solvers.Internal;

/**
 * How many members may come from one group of elements.
 *
 * @param label the label that the group shares; empty for a group given by its elements
 * @param least the fewest
 * @param most the most
 * @param available the elements in the group
 */
@Internal
public record Quota(String label, int least, int most, int available) {

  /** This quota with another floor. */
  public Quota withLeast(int newLeast) {
    return new Quota(label, newLeast, most, available);
  }
}
