package io.medley.solvers.personal.rank;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.retrieve.Evidence;
import io.medley.solvers.personal.retrieve.Query;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** Turns the retrievers' evidence into one relevance an item. Many threads call it at once. */
@Internal
public interface Ranker {
  /** Ranks by the sum of the sources' own scores. */
  Ranker SUM =
      (query, evidence) ->
          item -> {
            double sum = 0;
            for (Evidence source : evidence) {
              sum += source.score(item);
            }
            return sum;
          };

  /** A pin or a fallback may outscore the candidates; this keeps its relevance finite. */
  double MOST_LEAD = 5;

  /** How likely an item is beside the best candidate, where scores are logarithms of that. */
  static double likelihood(double score, double bestScore) {
    return StrictMath.exp(Math.min(MOST_LEAD, score - bestScore));
  }

  /**
   * The score of each item that the query allows: finite, and higher for a better one. To explain a
   * choice, it is also called with one source's evidence at a time.
   */
  IntToDoubleFunction rank(Query query, List<Evidence> evidence);

  /** What {@link #rank} gives each of these items. */
  default double[] rankAll(Query query, List<Evidence> evidence, int[] items) {
    return Arrays.stream(items).mapToDouble(rank(query, evidence)).toArray();
  }

  /** Whether an item is so like what the user has turned down that it must come last. */
  default IntPredicate repelled(Query query, List<Evidence> evidence) {
    return item -> false;
  }

  /** What a selection weighs against variety, for an item and the best candidate's score. */
  default double relevance(double score, double bestScore) {
    return score;
  }
}
