package io.medley.solvers.objective;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Candidates;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Multiplies relevance by the option {@code boost}. */
@Internal
public final class Boosts {
  private Boosts() {}

  /**
   * The candidates with their scores boosted. Scores that start at 0, such as counts, are
   * multiplied as they are, and others once they have been stretched.
   *
   * @param size of the set
   */
  public static Candidates applyTo(Candidates candidates, double[] boosts, int size) {
    if (Arrays.stream(boosts).allMatch(boost -> boost == boosts[0])) {
      return candidates;
    }
    return candidates.rankedBy(applyTo(multipliable(candidates), boosts, size));
  }

  /** The candidates' relevances on a scale that starts at 0. */
  static double[] multipliable(Candidates candidates) {
    return Double.isNaN(Relevance.ofZero(candidates))
        ? Relevance.of(candidates)
        : IntStream.range(0, candidates.size())
            .mapToDouble(e -> Double.isNaN(candidates.score(e)) ? 0 : candidates.score(e))
            .toArray();
  }

  /** The lowest relevance above 0 in the best set of this size; 1 if there is none. */
  public static double weakest(double[] relevance, int size) {
    return Arrays.stream(Top.of(relevance, size))
        .mapToDouble(best -> relevance[best])
        .filter(one -> one > 0)
        .min()
        .orElse(1);
  }

  /**
   * These relevances, boosted. What is raised also gains as if it had a hundredth more of the best
   * set's weakest, or nothing could lift an item from 0.
   */
  public static double[] applyTo(double[] relevance, double[] boosts, int size) {
    double least = Relevance.LEAST * weakest(relevance, size);
    double[] boosted = new double[relevance.length];
    Arrays.setAll(
        boosted,
        i ->
            Math.min(
                Double.MAX_VALUE, relevance[i] * boosts[i] + least * Math.max(0, boosts[i] - 1)));
    return boosted;
  }
}
