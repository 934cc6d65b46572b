package io.medley.solvers.similarity;

import io.medley.solvers.InvalidValueException;

/** How alike two vectors are, from 0 to 1. */
public sealed interface Similarity {

  /** The decay of {@code exp-distance} when none is given. */
  double DEFAULT_DECAY = 0.2;

  /** The cosine of the angle, or 0 where that is negative. A zero vector is similar to nothing. */
  static Similarity cosine() {
    return new Cosine();
  }

  /** {@code exp(-decay * distance)}, with the Euclidean distance. */
  static Similarity expDistance(double decay) {
    return new ExpDistance(decay);
  }

  /** The similarity with this name; {@code decay} serves {@code exp-distance} alone. */
  static Similarity named(String name, double decay) {
    ExpDistance expDistance = new ExpDistance(decay);
    return switch (name) {
      case "cosine" -> cosine();
      case "exp-distance" -> expDistance;
      default ->
          throw InvalidValueException.unknownName("similarity", name, "cosine or exp-distance");
    };
  }

  /** Says which kernel this JVM runs: the Vector API and its width, or the scalar form. */
  static String kernel() {
    return Kernels.BEST.toString();
  }

  /** The name that {@link #named} takes. */
  String name();

  /** See {@link Similarity#cosine}. */
  record Cosine() implements Similarity {
    @Override
    public String name() {
      return "cosine";
    }
  }

  /**
   * See {@link Similarity#expDistance}.
   *
   * @param decay how fast similarity falls with distance
   */
  record ExpDistance(double decay) implements Similarity {
    /** Checks the decay. */
    public ExpDistance {
      if (!(decay >= 1e-12 && decay <= 1e12)) {
        throw InvalidValueException.outOfRange(
            "decay", "decay must be from 1e-12 to 1e12, not " + decay);
      }
    }

    @Override
    public String name() {
      return "exp-distance";
    }
  }
}
