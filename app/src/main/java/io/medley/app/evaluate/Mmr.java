package io.medley.app.evaluate;

import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Maximal marginal relevance (Carbonell and Goldstein, 1998) among one user's candidates. Each step
 * takes the best by {@code (1 - diversity) * relevance - diversity * similarity}, where relevance
 * is stretched to run from 0 to 1 and similarity is to the nearest item taken so far.
 */
final class Mmr {
  private final List<CatalogItem> candidates;
  private final Space space;
  private final double[] relevance;

  /** The candidates come best first, with their relevance as their scores. */
  Mmr(List<CatalogItem> candidates, Candidates catalog) {
    this.candidates = candidates;
    int[] elements = candidates.stream().map(CatalogItem::id).mapToInt(catalog::find).toArray();
    space = catalog.space().restrictedTo(elements);
    double[] scores =
        candidates.stream().mapToDouble(one -> Objects.requireNonNull(one.score())).toArray();
    double low = Arrays.stream(scores).min().orElse(0);
    double range = Arrays.stream(scores).max().orElse(0) - low;
    relevance = Arrays.stream(scores).map(one -> range > 0 ? (one - low) / range : 1).toArray();
  }

  List<String> select(int size, double diversity) {
    List<String> chosen = new ArrayList<>();
    double[] nearest = new double[relevance.length];
    boolean[] taken = new boolean[relevance.length];
    while (chosen.size() < Math.min(size, relevance.length)) {
      int best = -1;
      double bestValue = Double.NEGATIVE_INFINITY;
      for (int i = 0; i < relevance.length; i++) {
        double value = (1 - diversity) * relevance[i] - diversity * nearest[i];
        if (!taken[i] && value > bestValue) {
          best = i;
          bestValue = value;
        }
      }
      taken[best] = true;
      chosen.add(candidates.get(best).id());
      Block[] newest = space.pack(best);
      int[] similarities = space.comparisons().rows(newest, space.blocks())[0];
      for (int i = 0; i < nearest.length; i++) {
        nearest[i] = Math.max(nearest[i], similarities[i] * Tiles.UNIT);
      }
    }
    return chosen;
  }
}
