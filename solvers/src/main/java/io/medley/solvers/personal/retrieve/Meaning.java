package io.medley.solvers.personal.retrieve;

import io.medley.solvers.personal.model.Vectors;
import java.util.Arrays;
import java.util.BitSet;

/**
 * How near the items are to a search text's vector. The bar for a match goes by the whole
 * catalogue, so no filter and no later page lowers it.
 */
final class Meaning {
  /**
   * A match has come more than this share of the way from an unrelated item to the text itself.
   * Even among a few items, one that has nothing to do with a word often gets so far.
   */
  private static final double LEAST_NEARNESS = 0.24;

  /** How far beyond that they stray. The more there are, the further the luckiest gets. */
  private static final double SPREAD_BY_CHANCE = 0.025;

  /** It also has this share of the nearest item's lead over an unrelated one. */
  private static final double LEAST_LEAD = 0.75;

  private final ContentSearch content;
  private final float[] direction;
  private final double unrelated;
  private final double beyondChance;
  private final double nearest;

  /** The vector must be as long as the items' own. */
  Meaning(Query query, float[] vector) {
    ItemIndex items = query.items();
    content = items.content();
    direction = vector.clone();
    Vectors.normalize(direction);
    unrelated = content.background().ofUnrelated(this::cosine);
    double luckiest = SPREAD_BY_CHANCE * Math.sqrt(2 * StrictMath.log(items.count()));
    beyondChance = between(1, LEAST_NEARNESS + luckiest);
    BitSet gone = (BitSet) items.live().clone();
    gone.flip(0, items.size());
    Query ofAll = Query.about(query.profile(), items, gone, query.similarity());
    nearest =
        Arrays.stream(content.best(ofAll, direction, 0, 1))
            .mapToDouble(this::cosine)
            .reduce(beyondChance, Math::max);
  }

  /** Up to this many of the allowed items that match. */
  int[] matches(Query query, int count) {
    return Arrays.stream(content.best(query, direction, 0, count)).filter(this::matches).toArray();
  }

  boolean matches(int item) {
    return cosine(item) >= Math.max(beyondChance, between(nearest, LEAST_LEAD));
  }

  /** From 0 for an unrelated item to 1 for the nearest. */
  double share(int item) {
    double lead = cosine(item) - unrelated;
    return lead > 0 ? Math.min(1, lead / (nearest - unrelated)) : 0;
  }

  private double between(double cosine, double share) {
    return unrelated + share * (cosine - unrelated);
  }

  private double cosine(int item) {
    return content.vectors().cosine(direction, item);
  }
}
