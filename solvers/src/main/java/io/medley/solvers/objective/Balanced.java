package io.medley.solvers.objective;

import io.medley.solvers.Internal;
import io.medley.solvers.objective.Refinable.Exchangeable;
import io.medley.solvers.objective.Tradeoff.Terms;
import io.medley.solvers.similarity.PairCost;

/**
 * Relevance against the similarity inside the set. For sets of at most m and a weight t, a member
 * earns {@code (1 - t) * relevance + t}, and a pair costs {@code t / 2m} times its similarity. A
 * pair that is closer than it need be costs more, since a person notices the closest pair and not
 * the mean, and a pair of near-duplicates costs far more.
 */
@Internal
public final class Balanced {
  /** What a pair of equal vectors costs for being close, in multiples of its similarity's cost. */
  private static final double CLOSENESS = 4;

  private static final Tradeoff.Family FAMILY =
      new Tradeoff.Family() {
        @Override
        public Exchangeable onPool(
            SimilarityMatrix pool, double[] relevance, int rank, Terms terms) {
          return PairwisePool.of(pool, terms.own(relevance, terms.weight()), cost(rank, terms));
        }

        @Override
        public Refinable onAll(Tradeoff.Ground ground, int rank, Terms terms) {
          PairCost cost = cost(rank, terms);
          // With a linear cost, dividing by 2m keeps gains positive on the union of two sets.
          boolean monotone = cost.isLinear() || terms.paysForAll(rank);
          double[] own =
              terms.own(
                  ground.relevance(), terms.weight() + terms.pairsPaidFor() * cost.greatest());
          SimilarityMatrix matrix = ground.matrix();
          double[] pooled =
              ground.shortlist().length == 0 ? own : Elements.at(own, ground.shortlist());
          PairwisePool pool = matrix == null ? null : PairwisePool.of(matrix, pooled, cost);
          return new Pairwise(
              ground.candidates(), pool, ground.shortlist(), own, cost, rank, monotone);
        }
      };

  private Balanced() {}

  /** The objective, with the weight that gives this diversity on these candidates. */
  public static Refinable of(Choice choice) {
    return Tradeoff.of(choice, FAMILY);
  }

  private static PairCost cost(int rank, Terms terms) {
    double slope = terms.weight() / (2.0 * Math.max(1, rank));
    return new PairCost(slope, terms.spacing().closeness(CLOSENESS * slope), terms.repeat());
  }
}
