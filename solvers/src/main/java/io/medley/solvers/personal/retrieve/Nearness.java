package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.model.Vectors;
import io.medley.solvers.similarity.Similarity;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How near the items' own features are to those of a query's newest items, under its similarity.
 */
@Internal
public final class Nearness {
  /** A distance takes a scan of the catalogue for each item, so only this many are compared. */
  private static final int MOST_SCANS = 10;

  private static final int MOST_SCANS_OF_A_LARGE_CATALOGUE = 3;

  private final Query query;
  private final Space space;
  private final int count;
  private final double alikeFrom;

  /** By place and then by slot, the similarities; null under cosine, which needs no scan. */
  private final int @Nullable [][] rows;

  private Nearness(Query query, int count, boolean scan) {
    this.query = query;
    this.count = count;
    space = query.items().content().space(query.similarity());
    alikeFrom = query.items().content().alikeFrom(query.similarity());
    int[] compared = Arrays.stream(query.met(), 0, count).map(item -> Math.max(0, item)).toArray();
    rows =
        scan && count > 0 ? space.comparisons().rows(space.pack(compared), space.blocks()) : null;
  }

  /** Compares with at most so many of the profile's items. */
  public static Nearness of(Query query, int most) {
    int count = Math.min(most, query.met().length);
    if (query.similarity() instanceof Similarity.Cosine) {
      return new Nearness(query, count, false);
    }
    int scans = query.items().isLarge() ? MOST_SCANS_OF_A_LARGE_CATALOGUE : MOST_SCANS;
    return new Nearness(query, Math.min(count, scans), true);
  }

  /** The similarity of an item to the profile's item in this place; 0 if that is not compared. */
  public double between(int place, int item) {
    int met = place < count ? query.met()[place] : -1;
    if (met < 0) {
      return 0;
    } else if (rows != null) {
      return rows[place][space.slots()[item]] * Tiles.UNIT;
    }
    ItemVectors vectors = query.items().vectors();
    return Math.max(0, vectors.cosine(vectors.get(met), item) * vectors.inverseLength(met));
  }

  /**
   * From which similarity an item is like the profile's item in this place. The bar is lower for
   * one that lies apart from most of the catalogue.
   */
  public double alikeFrom(int place) {
    return Math.min(
        alikeFrom, query.items().content().background().alikeFrom(item -> between(place, item)));
  }

  /** The liked items that this one is like, as {@link Query#supporters} gives them. */
  @Nullable List<String> alike(int item) {
    return query.supporters(
        item,
        count,
        place -> query.profile().items().get(place).weight() * (between(place, item) - alikeFrom));
  }

  /** The sum of an item's similarities, each times the weight of its place. */
  double weighted(float[] weights, int item) {
    double sum = 0;
    for (int place = 0; place < Math.min(count, weights.length); place++) {
      sum += weights[place] * between(place, item);
    }
    return sum;
  }

  /** The allowed items for which that sum is highest. */
  public int[] best(float[] weights, int most) {
    ItemIndex items = query.items();
    if (rows == null) {
      float[] direction = items.content().direction(query.met(), weights);
      return Vectors.length(direction) > 0
          ? items.content().best(query, direction, 0, most)
          : new int[0];
    }
    float[] sums = new float[items.size()];
    for (int item = 0; item < sums.length; item++) {
      sums[item] = (float) weighted(weights, item);
    }
    return query.best(sums, most, 0);
  }
}
