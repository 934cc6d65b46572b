package io.medley.solvers.personal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One way in which an item can be tied to the items that a request is about, its subject. */
abstract class Link implements Evidence {
  /** Of a long visit, only so many of the newest items count. */
  private static final int MOST_SUBJECTS = 10;

  final Query query;

  /** What each item of the subject counts for, newest first. They add up to 1. */
  final float[] shares;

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
    shares = new float[Math.min(MOST_SUBJECTS, query.met().length)];
    for (int place = 0; place < shares.length; place++) {
      shares[place] = (float) (1 / Math.sqrt(1 + place));
    }
    float total = (float) Vectors.sum(shares);
    for (int place = 0; place < shares.length; place++) {
      shares[place] /= total;
    }
  }

  /** Up to 1, how strongly the item is tied to the subject's item in this place. */
  abstract double strength(int place, int item);

  /** The best link counts as much as the mean, or an item would have to suit a whole basket. */
  @Override
  public double score(int item) {
    double mean = 0;
    double best = Double.NEGATIVE_INFINITY;
    for (int place = 0; place < shares.length; place++) {
      double strength = strength(place, item);
      mean += shares[place] * strength;
      best = Math.max(best, strength > 0 ? strength * shares[place] / shares[0] : strength);
    }
    return weight * (mean + best) / 2;
  }

  @Override
  public boolean isAboutItems() {
    return true;
  }

  @Override
  public boolean links(int item) {
    for (int place = 0; place < shares.length; place++) {
      if (strength(place, item) > least) {
        return true;
      }
    }
    return false;
  }

  @Override
  public @Nullable List<String> because(int item) {
    return query.supporters(
        item, shares.length, place -> shares[place] * (strength(place, item) - least));
  }
}
