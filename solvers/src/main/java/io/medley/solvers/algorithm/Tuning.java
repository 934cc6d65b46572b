package io.medley.solvers.algorithm;

import io.medley.solvers.InvalidValueException;
import org.jspecify.annotations.Nullable;

/**
 * The settings that algorithms share.
 *
 * @param epsilon the accuracy traded for fewer queries; at 0, lazy evaluation is exact
 * @param seed fixes every random choice
 * @param sets how many candidate sets to grow (ℓ), or null for the algorithm's best
 * @param keepProbability the chance of keeping a pick (p), or null for the algorithm's best
 */
public record Tuning(
    double epsilon, long seed, @Nullable Integer sets, @Nullable Double keepProbability) {

  /** The most candidate sets. */
  public static final int MAX_SETS = 64;

  /** An epsilon of 0.1 and a seed of 0. */
  public static final Tuning DEFAULT = new Tuning(0.1, 0, null, null);

  /** Checks every setting. */
  public Tuning {
    if (!(epsilon >= 0 && epsilon < 1)) {
      throw InvalidValueException.outOfRange(
          "epsilon", "epsilon must be at least 0 and below 1, not " + epsilon);
    }
    if (sets != null && (sets < 1 || sets > MAX_SETS)) {
      throw InvalidValueException.outOfRange(
          "sets", "sets must be from 1 to " + MAX_SETS + ", not " + sets);
    }
    if (keepProbability != null && !(keepProbability > 0 && keepProbability <= 1)) {
      throw InvalidValueException.outOfRange(
          "keepProbability",
          "keepProbability must be above 0 and at most 1, not " + keepProbability);
    }
  }

  /** These settings with another epsilon. */
  public Tuning withEpsilon(double newEpsilon) {
    return new Tuning(newEpsilon, seed, sets, keepProbability);
  }

  /** These settings with another seed. */
  public Tuning withSeed(long newSeed) {
    return new Tuning(epsilon, newSeed, sets, keepProbability);
  }

  /** These settings with another number of candidate sets. */
  public Tuning withSets(@Nullable Integer newSets) {
    return new Tuning(epsilon, seed, newSets, keepProbability);
  }

  /** These settings with another chance of keeping a pick. */
  public Tuning withKeepProbability(@Nullable Double newProbability) {
    return new Tuning(epsilon, seed, sets, newProbability);
  }
}
