package io.medley.solvers.objective;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** How near each candidate is to the items that earlier pages have shown. */
@Internal
public final class EarlierPages {
  /** What counts as near is measured as for a set of this size, whatever the page's. */
  private static final int USUAL_SIZE = 10;

  private final Candidates candidates;
  private final Spacing spacing;

  /** Each candidate's similarity to the nearest earlier item. */
  private final double[] nearest;

  /** Compares the candidates with the earlier items, of which there is at least one. */
  public EarlierPages(Candidates candidates, Space earlier) {
    this.candidates = candidates;
    Space space = candidates.space();
    int[] maxima =
        space.comparisons().maxima(earlier.pack(Elements.all(earlier.size())), space.blocks());
    nearest = Arrays.stream(space.slots()).mapToDouble(slot -> maxima[slot] * Tiles.UNIT).toArray();
    Space sample = space.at(Landmarks.sample(candidates, Spacing.SAMPLE));
    spacing = Spacing.of(SimilarityMatrix.of(sample), USUAL_SIZE, /* learned= */ false);
  }

  /** Above this similarity, a candidate counts as a repeat of an earlier item. */
  public double repeatSimilarity() {
    return spacing.near();
  }

  /**
   * The candidates for the next page. One that resembles an earlier item loses relevance: up to the
   * share that the diversity names.
   *
   * @param mostSimilarity those that are nearer than this are left out
   * @param pinned the candidates that stay in any case
   */
  public Candidates remaining(double diversity, double mostSimilarity, IntPredicate pinned) {
    double[] relevance = Relevance.of(candidates);
    double range = spacing.near() - spacing.apart();
    for (int element = 0; element < relevance.length && range > 0; element++) {
      double closeness = Math.max(0, Math.min(1, (nearest[element] - spacing.apart()) / range));
      relevance[element] *= 1 - diversity * closeness;
    }
    return candidates
        .withScores(relevance)
        .at(
            IntStream.range(0, nearest.length)
                .filter(
                    element ->
                        mostSimilarity >= 1
                            || nearest[element] <= mostSimilarity
                            || pinned.test(element))
                .toArray());
  }
}
