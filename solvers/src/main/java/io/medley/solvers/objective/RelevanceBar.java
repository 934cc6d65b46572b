package io.medley.solvers.objective;

import io.medley.solvers.catalog.Candidates;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Tells good, poor and dead candidates apart. Each is held against the <em>level</em>: the
 * relevance that all members of a set could have. That goes by the weakest of the best set, so a
 * few huge scores do not make all others poor.
 *
 * @param good the lowest relevance among which variety may choose
 * @param alive the lowest that is worth more than a near-duplicate of a good item
 * @param exceptional above this, a further lead counts for less and less
 */
record RelevanceBar(double good, double alive, double exceptional) {
  /** An item whose score is less than this share of the level's is dead. */
  private static final double DEAD_SHARE = 0.01;

  /** From this many candidates for each place, the median one counts as ordinary. */
  private static final int CANDIDATES_FOR_A_MEDIAN = 10;

  private static final int SAMPLE = 2_048;

  /**
   * The bar for a set of this size.
   *
   * @param best the highest relevances of items that differ, falling; at most as many as the size
   */
  static RelevanceBar of(
      Candidates candidates, double[] relevance, double[] best, int size, double diversity) {
    double ofZero = Relevance.ofZero(candidates);
    double bottom = Double.isNaN(ofZero) ? Relevance.LEAST : ofZero;
    // A short list may hold nothing but good items, so there a lead is measured from nearer to 0.
    double trust = Math.min(1, (double) relevance.length / CANDIDATES_FOR_A_MEDIAN / size);
    double ordinary = between(median(candidates, relevance), bottom, 1 - trust);
    double good = between(ordinary, level(best, size, ordinary), (1 - diversity) * (1 - diversity));
    double alive =
        Double.isNaN(ofZero) ? 0 : between(ofZero, level(best, size, ofZero), DEAD_SHARE);
    double exceptional = between(Relevance.LEAST, level(best, size, Relevance.LEAST), 2);
    return new RelevanceBar(Math.max(good, alive), alive, exceptional);
  }

  /** The same relevances with their heavy tail, if they have one, on a log scale. They end at 1. */
  double[] tamed(double[] relevance) {
    double knee = exceptional - Relevance.LEAST;
    if (exceptional >= 1 || knee <= 0) {
      return relevance;
    }
    double top = 1 + StrictMath.log((1 - Relevance.LEAST) / knee);
    double[] tamed = new double[relevance.length];
    for (int element = 0; element < tamed.length; element++) {
      double knees = (relevance[element] - Relevance.LEAST) / knee;
      tamed[element] =
          between(Relevance.LEAST, 1, (knees > 1 ? 1 + StrictMath.log(knees) : knees) / top);
    }
    return tamed;
  }

  /**
   * Where relevance falls off a cliff before the set is full, the weakest member is no measure. So
   * each member vouches for its lead, times the square of the share of the set that it completes.
   */
  private static double level(double[] best, int size, double from) {
    double level = from;
    for (int place = 0; place < best.length; place++) {
      double share = (place + 1.0) / size;
      level = Math.max(level, between(from, best[place], share * share));
    }
    return level;
  }

  /** Of the candidates with the smallest id hashes, which stay the same as others come and go. */
  private static double median(Candidates candidates, double[] relevance) {
    long mostHash = (long) (Long.MAX_VALUE * Math.min(1, (double) SAMPLE / relevance.length));
    IntPredicate representative = candidates.representative();
    double[] sample = new double[Math.min(relevance.length, 2 * SAMPLE)];
    int count = 0;
    for (int element = 0; element < relevance.length && count < sample.length; element++) {
      if (candidates.hash(element) <= mostHash && representative.test(element)) {
        sample[count++] = relevance[element];
      }
    }
    sample = count == 0 ? relevance.clone() : Arrays.copyOf(sample, count);
    Arrays.sort(sample);
    return sample[(sample.length - 1) / 2];
  }

  private static double between(double from, double to, double share) {
    return from + share * (to - from);
  }
}
