package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import java.util.function.IntToDoubleFunction;

/**
 * One number that a source knows about each item, for the {@code LearnedRanker} to weigh.
 *
 * @param name its weight is stored under this name, so a signal that changes needs a new one
 * @param weight its weight until one has been learned
 * @param coldWeight its weight for a user who has liked nothing yet; this one is never learned
 * @param personal whether it says how well the item fits this user. Its weight is then never
 *     negative, so that what a user turned down cannot draw similar items in
 */
@Internal
public record Signal(
    String name, double weight, double coldWeight, boolean personal, IntToDoubleFunction value) {

  /** Dislikes say what to avoid, but not what to show, so alone they count for this share. */
  private static final double COLD_SHARE = 0.1;

  /** A signal of how well an item fits the user. */
  public static Signal personal(String name, double weight, IntToDoubleFunction value) {
    return new Signal(name, weight, COLD_SHARE * weight, true, value);
  }

  /** A signal that is the same for all users. */
  public static Signal shared(
      String name, double weight, double coldWeight, IntToDoubleFunction value) {
    return new Signal(name, weight, coldWeight, false, value);
  }

  /** The square root, with the sign kept: the first evidence for an item counts the most. */
  static double root(double value) {
    return Math.copySign(Math.sqrt(Math.abs(value)), value);
  }
}
