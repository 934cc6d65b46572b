package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import java.util.function.IntToDoubleFunction;

/**
 * One number that a source knows about each item, for the {@code LearnedRanker} to weigh.
 *
 * @param name its weight is stored under this name, so a signal that changes needs a new one
 * @param weight its weight until one has been learned
 * @param coldWeight its weight for a user who has liked nothing yet; this one is never learned
 */
@Internal
public record Signal(
    String name, double weight, double coldWeight, Kind kind, IntToDoubleFunction value) {
  /** What a ranker may do with a signal. */
  public enum Kind {
    /**
     * It says how well the item fits this user. More of it never lowers a score, so that what a
     * user turned down cannot draw similar items in.
     */
    PERSONAL,
    /** It may count for or against an item. */
    FREE,
    /**
     * The same, but it describes the item alone. However many users take an item, that is one piece
     * of evidence for its weight.
     */
    OF_ITEM,
    /** It has no weight, and only tells trees when other signals matter. */
    CONTEXT
  }

  /** Dislikes say what to avoid, but not what to show, so alone they count for this share. */
  private static final double COLD_SHARE = 0.1;

  /** A signal of how well an item fits the user. */
  public static Signal personal(String name, double weight, IntToDoubleFunction value) {
    return new Signal(name, weight, COLD_SHARE * weight, Kind.PERSONAL, value);
  }

  /** A signal that is the same for all users. */
  public static Signal shared(
      String name, double weight, double coldWeight, IntToDoubleFunction value) {
    return new Signal(name, weight, coldWeight, Kind.FREE, value);
  }

  /** A signal that counts only once its weight has been learned. */
  public static Signal learned(String name, IntToDoubleFunction value) {
    return new Signal(name, 0, 0, Kind.FREE, value);
  }

  /** A signal that describes the item alone, and refines what its popularity says. */
  public static Signal ofItem(String name, double weight, IntToDoubleFunction value) {
    return new Signal(name, weight, 0, Kind.OF_ITEM, value);
  }

  /** A signal for trees alone, such as one that is the same for all of a user's candidates. */
  public static Signal context(String name, IntToDoubleFunction value) {
    return new Signal(name, 0, 0, Kind.CONTEXT, value);
  }

  public boolean isPersonal() {
    return kind == Kind.PERSONAL;
  }

  public boolean isWeighed() {
    return kind != Kind.CONTEXT;
  }

  public Signal withValue(IntToDoubleFunction other) {
    return new Signal(name, weight, coldWeight, kind, other);
  }

  /** The square root, with the sign kept: the first evidence for an item counts the most. */
  static double root(double value) {
    return Math.copySign(Math.sqrt(Math.abs(value)), value);
  }
}
