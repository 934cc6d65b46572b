package io.medley.solvers.objective;

import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.objective.Refinable.Exchangeable;
import io.medley.solvers.objective.Refinable.Exchanges;
import io.medley.solvers.similarity.Tiles;
import java.util.Arrays;
import java.util.function.DoubleFunction;

/**
 * Turns a diversity into a weight on variety. The weights at which sets change depend on how scores
 * and vectors are spread, so a plain weight does nothing over most of its range. Instead, quick
 * searches on a small pool find the weight whose set has the mean similarity that lies that far
 * from the most relevant set's towards the most varied set's.
 */
final class Calibration {
  /**
   * The odds of the weight run from 2^-10 to 2^10. A coarse grid keeps it steady as items change.
   */
  private static final int STEPS = 256;

  private static final double OCTAVES = 20;
  private static final int SWEEPS = 2;
  private static final int MOST_PICKS = 48;
  private static final int MOST_RELEVANT = 128;
  private static final int LEAST_RELEVANT = 64;
  private static final int SAMPLE = 192;

  /** Makes one objective, at any weight, for sets of a size on a pool. */
  interface Family {
    DoubleFunction<Exchangeable> on(RowCache pool, double[] relevance, int size);
  }

  private final RowCache pool;
  private final int picks;
  private final DoubleFunction<Exchangeable> objectives;

  /** The pool's elements, the current set first. Each trial starts from the set of the last. */
  private final int[] order;

  private Calibration(RowCache pool, int picks, DoubleFunction<Exchangeable> objectives) {
    this.pool = pool;
    this.picks = picks;
    this.objectives = objectives;
    order = Elements.all(pool.space().size());
  }

  /** The weight on variety, from 0 to 1. */
  static double weight(
      Candidates candidates, double[] relevance, int rank, double diversity, Family family) {
    if (diversity == 0 || diversity == 1 || rank < 2 || rank == candidates.size()) {
      return diversity;
    }
    int[] sample = sample(candidates);
    int[] elements = pool(relevance, sample);
    RowCache pool = new RowCache(candidates.space().restrictedTo(elements));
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

  /**
   * The mean similarity of a set that exchanges have settled. Greedy alone would not do: it meets
   * the penalty late, so its sets are more alike than refined ones.
   */
  private double similarityAt(double weight) {
    Exchanges set = objectives.apply(weight).empty();
    for (int pick = 0; pick < picks; pick++) {
      set.add(order[pick]);
    }
    boolean changed = true;
    for (int sweep = 0; sweep < SWEEPS && changed; sweep++) {
      changed = false;
      for (int pick = 0; pick < picks; pick++) {
        changed |= replace(pick, set);
      }
    }
    return meanSimilarity();
  }

  private double meanSimilarity() {
    long total = 0;
    for (int pick = 1; pick < picks; pick++) {
      int[] row = pool.get(order[pick]);
      for (int earlier = 0; earlier < pick; earlier++) {
        total += row[order[earlier]];
      }
    }
    return 2 * total * Tiles.UNIT / picks / (picks - 1);
  }

  /** Puts the best element in a member's place, and says whether that is another one. */
  private boolean replace(int pick, Exchanges set) {
    int member = order[pick];
    set.remove(member);
    int best = pick;
    double most = set.gain(member);
    for (int rival = picks; rival < order.length; rival++) {
      double gain = set.gain(order[rival]);
      if (gain > most) {
        most = gain;
        best = rival;
      }
    }
    order[pick] = order[best];
    order[best] = member;
    set.add(order[pick]);
    return best != pick;
  }

  private static int[] sample(Candidates candidates) {
    Top smallestHashes = new Top(SAMPLE, Double.NEGATIVE_INFINITY);
    for (int element = 0; element < candidates.size(); element++) {
      smallestHashes.offer(element, (double) -candidates.hash(element));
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
