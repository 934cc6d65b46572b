package io.medley.solvers.objective;

import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.similarity.Space;
import java.util.Arrays;
import java.util.function.DoubleFunction;

/**
 * Turns a diversity into a weight on variety. The weights at which sets change depend on how scores
 * and vectors are spread, so a plain weight does nothing over most of its range. Instead, greedy
 * runs on a small pool find the weight whose set has the mean similarity that lies that far from
 * the most relevant set's towards the most varied set's.
 */
final class Calibration {
  /**
   * The odds of the weight run from 2^-12 to 2^12. A coarse grid keeps it steady as items change.
   */
  private static final int STEPS = 128;

  private static final double OCTAVES = 24;
  private static final int MOST_PICKS = 48;
  private static final int MOST_RELEVANT = 128;
  private static final int LEAST_RELEVANT = 64;
  private static final int SAMPLE = 192;

  /** Makes one objective, at any weight, for sets of a size on a pool. */
  interface Family {
    DoubleFunction<Objective> on(Space pool, double[] relevance, int size);
  }

  private final Space pool;
  private final int picks;
  private final DoubleFunction<Objective> objectives;

  private Calibration(Space pool, int picks, DoubleFunction<Objective> objectives) {
    this.pool = pool;
    this.picks = picks;
    this.objectives = objectives;
  }

  /** The weight on variety, from 0 to 1. */
  static double weight(
      Candidates candidates, double[] relevance, int rank, double diversity, Family family) {
    if (diversity == 0 || diversity == 1 || rank < 2 || rank == candidates.size()) {
      return diversity;
    }
    int[] sample = sample(candidates);
    int[] elements = pool(relevance, sample);
    Space pool = candidates.space().restrictedTo(elements);
    double[] poolRelevance = Elements.at(relevance, elements);
    int picks = Math.min(rank, MOST_PICKS);
    double random =
        candidates.space().meanSimilarity(Arrays.copyOf(sample, Math.min(64, sample.length)));
    return new Calibration(pool, picks, family.on(pool, poolRelevance, picks))
        .search(diversity, random);
  }

  private double search(double diversity, double random) {
    double alike = similarityAt(0);
    double varied = similarityAt(weightAt(STEPS));
    if (alike <= varied) {
      return diversity;
    }
    // Half way must also be more varied than chance, even where the most relevant set is far less.
    double middle = Math.min((alike + varied) / 2, random - (random - varied) / 8);
    middle = Math.max(middle, varied + (alike - varied) / 4);
    double target =
        diversity < 0.5
            ? alike + (middle - alike) * 2 * diversity
            : middle + (varied - middle) * (2 * diversity - 1);
    int low = 0;
    int high = STEPS;
    while (high - low > 1) {
      int step = (low + high) / 2;
      if (similarityAt(weightAt(step)) > target) {
        low = step;
      } else {
        high = step;
      }
    }
    return weightAt(high);
  }

  private static double weightAt(int step) {
    double odds = StrictMath.pow(2, OCTAVES * ((double) step / STEPS - 0.5));
    return odds / (1 + odds);
  }

  /** The mean similarity of greedy's set. */
  private double similarityAt(double weight) {
    Objective.Gains set = objectives.apply(weight).empty();
    int[] left = Elements.all(pool.size());
    double[] gains = new double[left.length];
    int[] chosen = new int[picks];
    for (int pick = 0; pick < picks; pick++) {
      int count = left.length - pick;
      set.gains(left, 0, count, gains);
      int best = Top.best(gains);
      chosen[pick] = left[best];
      set.add(left[best]);
      left[best] = left[count - 1];
      gains[count - 1] = Double.NEGATIVE_INFINITY;
    }
    return pool.meanSimilarity(chosen);
  }

  private static int[] sample(Candidates candidates) {
    Top smallestHashes = new Top(SAMPLE, Double.NEGATIVE_INFINITY);
    for (int element = 0; element < candidates.size(); element++) {
      smallestHashes.offer(element, (double) -candidates.get(element).hash());
    }
    return smallestHashes.drain();
  }

  /**
   * The least relevant are there because, without scores, they are the outliers that variety seeks.
   */
  private static int[] pool(double[] relevance, int[] sample) {
    Top least = new Top(LEAST_RELEVANT, Double.NEGATIVE_INFINITY);
    for (int element = 0; element < relevance.length; element++) {
      least.offer(element, -relevance[element]);
    }
    return Elements.union(Top.of(relevance, MOST_RELEVANT), least.drain(), sample);
  }
}
