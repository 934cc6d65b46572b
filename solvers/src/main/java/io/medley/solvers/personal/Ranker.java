package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import java.util.Arrays;
import java.util.List;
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

  /**
   * The score of each item that the query allows: finite, and higher for a better one. To explain a
   * choice, it is also called with one source's evidence at a time.
   */
  IntToDoubleFunction rank(Query query, List<Evidence> evidence);

  /** What {@link #rank} gives each of these items. */
  default double[] rankAll(Query query, List<Evidence> evidence, int[] items) {
    return Arrays.stream(items).mapToDouble(rank(query, evidence)).toArray();
  }

  /** What a selection weighs against variety, for an item and the best candidate's score. */
  default double relevance(double score, double bestScore) {
    return score;
  }
}
