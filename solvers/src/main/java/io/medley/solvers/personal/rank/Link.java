package io.medley.solvers.personal.rank;

import io.medley.solvers.personal.retrieve.Evidence;
import io.medley.solvers.personal.retrieve.Query;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One way in which an item can be tied to the items that a request is about, its subject. */
abstract class Link implements Evidence {
  /** Of a long visit, only so many of the newest items count. */
  static final int MOST_SUBJECTS = 10;

  final Query query;

  /** How many of the subject's items count. Their places start at the newest. */
  final int places;

  private final double weight;
  private final double least;

  /**
   * A link to the query's profile.
   *
   * @param weight what a strength of 1 adds to the logarithm of an item's relevance
   * @param least only a greater strength lets an item into the answer
   */
  Link(Query query, double weight, double least) {
    this.query = query;
    this.weight = weight;
    this.least = least;
    places = Math.min(MOST_SUBJECTS, query.met().length);
  }

  /** Up to 1, how strongly the item is tied to the subject's item in this place. */
  abstract double strength(int place, int item);

  /** Up to so many of the allowed items that are tied most strongly to that in this place. */
  abstract int[] best(int place, int count);

  /** Weights by place, under which this place alone counts. */
  final float[] only(int place) {
    float[] weights = new float[place + 1];
    weights[place] = 1;
    return weights;
  }

  /** What the tie to the item in this place adds to the logarithm of an item's relevance. */
  final double score(int place, int item) {
    return weight * strength(place, item);
  }

  @Override
  public final double score(int item) {
    double best = places == 0 ? 0 : Double.NEGATIVE_INFINITY;
    for (int place = 0; place < places; place++) {
      best = Math.max(best, score(place, item));
    }
    return best;
  }

  /** Each part of a basket has its own, since an item need not suit them all. */
  @Override
  public final int[] best(int count) {
    return IntStream.range(0, places)
        .flatMap(place -> Arrays.stream(best(place, Math.min(count, 1 + 2 * count / places))))
        .distinct()
        .toArray();
  }

  @Override
  public boolean isAboutItems() {
    return true;
  }

  @Override
  public boolean links(int item) {
    for (int place = 0; place < places; place++) {
      if (strength(place, item) > least) {
        return true;
      }
    }
    return false;
  }

  @Override
  public @Nullable List<String> because(int item) {
    return query.supporters(item, places, place -> strength(place, item) - least);
  }
}
