package io.medley.solvers.algorithm;

import org.jspecify.annotations.Nullable;

/**
 * An algorithm's answer.
 *
 * @param elements the set, in the order that it was built
 * @param value its value
 * @param valueQueries gains and values asked of the objective
 * @param independenceQueries questions asked of the constraint
 * @param rounds rounds of parallel value queries, or null when the algorithm has none
 * @param guarantee the optimum is at most this many times the expected value; null where no theorem
 *     applies
 */
public record Outcome(
    int[] elements,
    double value,
    long valueQueries,
    long independenceQueries,
    @Nullable Long rounds,
    @Nullable Double guarantee) {

  Outcome withRounds(long newRounds) {
    return new Outcome(elements, value, valueQueries, independenceQueries, newRounds, guarantee);
  }

  Outcome withGuarantee(double newGuarantee) {
    return new Outcome(elements, value, valueQueries, independenceQueries, rounds, newGuarantee);
  }
}
