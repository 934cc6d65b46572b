package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.model.Vectors;
import java.util.Arrays;
import java.util.List;

/** The items whose features point the same way as a query's vector. */
@Internal
public final class QueryRetriever implements Retriever {
  /** What a cosine of 1 adds to the logarithm of an item's relevance. */
  private static final double WEIGHT = 25;

  /** A match has this share of the best one's lead over an unrelated item. */
  private static final double LEAST_LEAD = 0.4;

  /** Or else it is this near to the best one, as where the whole catalogue matches. */
  private static final double NEAR_THE_BEST = 0.1;

  private final ContentSearch content;
  private final float[] direction;
  private final int[] shown;

  /** The cosine from which an item matches. The first search sets it, for those that follow too. */
  private double least = Double.NaN;

  /**
   * For one request, whose earlier pages, which may have had the best match, showed these items.
   */
  public QueryRetriever(ContentSearch content, float[] query, int[] shown) {
    this.shown = shown;
    this.content = content;
    direction = query.clone();
    Vectors.normalize(direction);
  }

  @Override
  public Evidence retrieve(Query query) {
    return new Evidence() {
      @Override
      public int[] best(int count) {
        int[] best = content.best(query, direction, 0, count);
        if (best.length > 0 && Double.isNaN(least)) {
          double top =
              Arrays.stream(shown)
                  .mapToDouble(QueryRetriever.this::cosine)
                  .reduce(cosine(best[0]), Math::max);
          double unrelated = content.background().byChance(QueryRetriever.this::cosine);
          least = Math.min(top - NEAR_THE_BEST, unrelated + LEAST_LEAD * (top - unrelated));
        }
        return best;
      }

      @Override
      public double score(int item) {
        return WEIGHT * cosine(item);
      }

      @Override
      public boolean links(int item) {
        return cosine(item) >= least;
      }

      @Override
      public boolean decides(int item) {
        return true;
      }

      @Override
      public List<String> because(int item) {
        return List.of();
      }
    };
  }

  private double cosine(int item) {
    return content.vectors().cosine(direction, item);
  }
}
