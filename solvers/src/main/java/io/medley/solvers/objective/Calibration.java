package io.medley.solvers.objective;

import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.objective.Refinable.Exchanges;
import io.medley.solvers.objective.Tradeoff.Terms;
import io.medley.solvers.similarity.Tiles;
import java.util.Arrays;

/**
 * Turns a diversity into a weight on variety. The weights at which sets change depend on how scores
 * and vectors are spread, so a plain weight does nothing over most of its range. Instead, the
 * diversity names a mean similarity, and quick searches on a small pool find the weight that gives
 * it.
 */
final class Calibration {
  /**
   * The odds of the weight run from 2^-10 to 2^10. A coarse grid keeps it steady as items change.
   */
  private static final int STEPS = 256;

  /** Personal sets are many, and settle for a coarser grid. */
  private static final int PERSONAL_STEP = 4;

  private static final double OCTAVES = 20;
  private static final int SWEEPS = 2;
  static final int MOST_PICKS = 48;
  private static final int MOST_RELEVANT = 128;
  private static final int LEAST_RELEVANT = 64;
  static final int SAMPLE = 192;

  /** At diversity 0.5, a personal set aims at this share of its top items' mean similarity. */
  private static final double PERSONAL_MIDDLE = 0.67;

  /** It gives up about this share of their relevance at most, times the odds of the diversity. */
  private static final double PERSONAL_PRICE = 0.11;

  /**
   * A shared set gives up this much of the top set's score for each part that it keeps, likewise.
   */
  private static final double SCORE_PRICE = 0.25;

  /**
   * And this much of the top set's lead over a random one, which binds where all scores are near.
   */
  private static final double LEAD_PRICE = 1.0 / 3;

  private final Tradeoff.Family family;
  private final SimilarityMatrix pool;
  private final double[] relevance;
  private final int picks;

  /** The current set. Each trial starts from the set of the last. */
  private final int[] members;

  private final boolean[] isMember;

  /** Works on a pool of elements with these relevances. */
  Calibration(SimilarityMatrix pool, double[] relevance, int rank, Tradeoff.Family family) {
    this.family = family;
    this.pool = pool;
    this.relevance = relevance;
    picks = Math.min(rank, MOST_PICKS);
    members = Top.of(relevance, picks);
    isMember = new boolean[relevance.length];
    for (int member : members) {
      isMember[member] = true;
    }
  }

  static int[] sample(Candidates candidates) {
    return Landmarks.sample(candidates, SAMPLE);
  }

  /**
   * The weight on variety, from 0 to 1, to go with the other terms.
   *
   * @param usualRelevance a random set's; NaN where there are no scores to protect
   */
  double weight(Dial dial, Terms terms, double usualRelevance) {
    double diversity = dial.diversity();
    double alike = meanSimilarity();

    double odds = diversity / (1 - diversity);
    double leastRelevance =
        dial.personal()
            ? meanRelevance() / (1 + PERSONAL_PRICE * odds)
            : Math.max(
                kept(Relevance.LEAST, SCORE_PRICE * odds), kept(usualRelevance, LEAD_PRICE * odds));
    settle(terms.withWeight(weightAt(STEPS)));
    double varied = meanSimilarity();
    if (alike <= varied) {
      return diversity;
    }
    double middle = middle(dial, alike, varied, terms.spacing().mean());
    double target =
        diversity < 0.5
            ? alike + (middle - alike) * 2 * diversity
            : middle + (varied - middle) * (2 * diversity - 1);
    int low = 0;
    int high = STEPS;
    boolean tooCostly = false;
    while (high - low > (dial.personal() ? PERSONAL_STEP : 1)) {
      int step = (low + high) / 2;
      settle(terms.withWeight(weightAt(step)));
      boolean costly = meanRelevance() < leastRelevance - 1e-9;
      if (meanSimilarity() > target && !costly) {
        low = step;
      } else {
        high = step;
        tooCostly = costly;
      }
    }
    return weightAt(tooCostly ? low : high);
  }

  /** The current set's mean relevance, less what it may give up of its lead over this one. */
  private double kept(double relevance, double price) {
    return relevance + (meanRelevance() - relevance) / (1 + price);
  }

  /** The mean similarity to aim for at diversity 0.5. */
  private static double middle(Dial dial, double alike, double varied, double random) {
    // A shared set must be more varied than chance, even where the most relevant one is far less.
    double middle =
        dial.personal()
            ? PERSONAL_MIDDLE * alike
            : Math.min((alike + varied) / 2, random - (random - varied) / 8);
    return Math.max(middle, varied + (alike - varied) / 4);
  }

  private static double weightAt(int step) {
    double odds = StrictMath.pow(2, OCTAVES * ((double) step / STEPS - 0.5));
    return odds / (1 + odds);
  }

  /**
   * Improves the current set by exchanges. Greedy alone would not do: it meets the costs late, so
   * its sets are more alike than refined ones.
   */
  private void settle(Terms terms) {
    Exchanges set = family.onPool(pool, relevance, picks, terms).empty();
    for (int member : members) {
      set.add(member);
    }
    boolean changed = true;
    for (int sweep = 0; sweep < SWEEPS && changed; sweep++) {
      changed = false;
      for (int pick = 0; pick < picks; pick++) {
        changed |= replace(pick, set);
      }
    }
  }

  private double meanRelevance() {
    return mean(Elements.at(relevance, members));
  }

  private double meanSimilarity() {
    long total = 0;
    for (int pick = 1; pick < picks; pick++) {
      int[] row = pool.row(members[pick]);
      for (int earlier = 0; earlier < pick; earlier++) {
        total += row[members[earlier]];
      }
    }
    return 2 * total * Tiles.UNIT / picks / (picks - 1);
  }

  /** Puts the best element in a member's place, and says whether that is another one. */
  private boolean replace(int pick, Exchanges set) {
    int member = members[pick];
    int best = set.bestInPlaceOf(member, isMember.length, rival -> !isMember[rival]);
    if (best < 0) {
      return false;
    }
    set.remove(member);
    set.add(best);
    members[pick] = best;
    isMember[member] = false;
    isMember[best] = true;
    return true;
  }

  private static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum / values.length;
  }

  /**
   * The least relevant are there because, without scores, they are the outliers that variety seeks.
   */
  static int[] pool(double[] relevance, int[] sample) {
    Top least = new Top(LEAST_RELEVANT, Double.NEGATIVE_INFINITY);
    for (int element = 0; element < relevance.length; element++) {
      least.offer(element, -relevance[element]);
    }
    int[] pool = Elements.union(Top.of(relevance, MOST_RELEVANT), least.drain(), sample);
    Arrays.sort(pool);
    return pool;
  }
}
