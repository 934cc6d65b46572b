package io.medley.solvers.objective;

import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.constraint.Quotas;
import io.medley.solvers.constraint.Tally;
import io.medley.solvers.objective.Objective.Gains;
import io.medley.solvers.objective.PlainSet.Repeats;
import io.medley.solvers.objective.Refinable.Exchangeable;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.PairCost.Rise;
import io.medley.solvers.threads.Cancellation;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * What {@link Balanced} and {@link LogDet} share: they weigh relevance against variety, charge for
 * near-duplicates, let variety choose among the {@link Contenders} alone, and fill the set if the
 * limits allow it.
 */
final class Tradeoff {
  /** From this diversity up, a near-duplicate is charged in full. */
  private static final double NO_REPEATS_FROM = 0.25;

  /** Up to this many candidates, every step of a selection reads the same rows of similarities. */
  private static final int FEW_CANDIDATES = 512;

  /**
   * The coefficients of one objective.
   *
   * @param weight of variety; relevance has the rest of 1
   * @param repeatShare how much of the full charge a near-duplicate pays
   * @param pairsPaidFor each member earns the greatest cost of this many pairs besides, so that it
   *     gains even as a near-duplicate
   */
  record Terms(double weight, Spacing spacing, double repeatShare, int pairsPaidFor) {
    /** In full, it outweighs any lead in relevance together with any lead in variety. */
    Rise repeat() {
      return spacing.repeat(repeatShare * (1 - weight / 2));
    }

    Terms withWeight(double newWeight) {
      return new Terms(newWeight, spacing, repeatShare, pairsPaidFor);
    }

    Terms payingFor(int pairs) {
      return new Terms(weight, spacing, repeatShare, pairs);
    }

    /** Whether gains are positive even on the union of two allowed sets, where theorems look. */
    boolean paysForAll(int rank) {
      return pairsPaidFor >= 2 * rank;
    }

    /** Each element's weighted relevance, plus a constant. */
    double[] own(double[] relevance, double constant) {
      double[] own = new double[relevance.length];
      for (int element = 0; element < own.length; element++) {
        own[element] = (1 - weight) * relevance[element] + constant;
      }
      return own;
    }
  }

  /**
   * The contenders, and what has been worked out about them.
   *
   * @param matrix the similarities within the shortlist, or among all if there is none; may be null
   * @param shortlist see {@link Refinable#shortlist}
   */
  record Ground(
      Candidates candidates,
      double[] relevance,
      @Nullable SimilarityMatrix matrix,
      int[] shortlist) {}

  /** One objective, for any terms and for sets of at most {@code rank}. */
  interface Family {
    /** The objective on a few elements, for {@link Calibration}. */
    Exchangeable onPool(SimilarityMatrix pool, double[] relevance, int rank, Terms terms);

    /** The objective on all the candidates. */
    Refinable onAll(Ground ground, int rank, Terms terms);
  }

  private Tradeoff() {}

  static Refinable of(Choice choice, Family family) {
    Candidates all = choice.candidates();
    Dial dial = choice.dial();
    int rank = choice.quotas().rank();
    BitSet blanks = Blanks.among(all, dial.diversity(), rank);
    if (dial.diversity() == 0) {
      SimilarityMatrix matrix =
          all.size() <= FEW_CANDIDATES ? SimilarityMatrix.of(all.space()) : null;
      Ground ground = new Ground(all, Relevance.of(all), matrix, new int[0]);
      return family.onAll(ground, rank, new Terms(0, Spacing.NONE, 0, 0));
    }
    // One block of candidates is compared once, for all that follows.
    SimilarityMatrix known = all.size() <= Block.WIDTH ? SimilarityMatrix.of(all.space()) : null;
    int[] sample =
        Landmarks.sample(
            all, blanks, all.size() <= FEW_CANDIDATES ? Spacing.SAMPLE : Calibration.SAMPLE);
    int[] few = Arrays.copyOf(sample, Math.min(Spacing.SAMPLE, sample.length));
    Spacing spacing =
        Spacing.of(SimilarityMatrix.of(all.space(), few, known), rank, dial.learned());
    double repeatShare = Math.min(1, dial.diversity() / NO_REPEATS_FROM);
    // Learned vectors lie close when the same users like two items, which is no reason to show a
    // poor item.
    boolean copiesGoLast = repeatShare == 1 && !dial.learned() && !all.overview().learnedVectors();
    boolean byScore = Contenders.goByScore(all, dial);
    Contenders contenders =
        byScore
            ? Contenders.byScore(
                choice, blanks, new Repeats(copiesGoLast ? spacing.same() : 1, known))
            : Contenders.allBut(blanks, all);

    Candidates candidates = contenders.in(all);
    double[] relevance = contenders.relevance();
    boolean fewContend = candidates.size() <= FEW_CANDIDATES;
    int[] pool =
        fewContend
            ? Elements.all(candidates.size())
            : Calibration.pool(
                relevance,
                candidates.size() == all.size() ? sample : Calibration.sample(candidates));
    SimilarityMatrix matrix =
        SimilarityMatrix.of(all.space(), Elements.at(contenders.elements(), pool), known);
    Ground ground =
        fewContend || rank <= Calibration.MOST_PICKS
            ? new Ground(candidates, relevance, matrix, fewContend ? new int[0] : pool)
            : new Ground(candidates, relevance, null, new int[0]);
    // A catalogue's best items lie closer together than the rest. To charge them all for that would
    // spend the score that a shared set may give up on its closest pairs, and little on its mean.
    boolean chargesCloseness = dial.personal() || !byScore;
    Terms terms =
        new Terms(
            dial.diversity(),
            chargesCloseness ? spacing : spacing.withoutCloseness(),
            repeatShare,
            0);
    if (dial.diversity() < 1 && rank > 1 && rank < candidates.size()) {
      Calibration calibration = new Calibration(matrix, Elements.at(relevance, pool), rank, family);
      terms = terms.withWeight(calibration.weight(dial, terms, contenders.usualRelevance()));
    }
    Refinable objective = family.onAll(ground, rank, terms);
    while (!objective.monotone() && needsRepeats(objective, contenders, choice.quotas())) {
      terms = terms.payingFor(Math.max(1, 2 * terms.pairsPaidFor()));
      objective = family.onAll(ground, rank, terms);
    }
    return contenders.withFillers(choice, objective);
  }

  /**
   * Whether only near-duplicates can fill the set. A trial takes each element that fits, the most
   * relevant first, and sees whether it ends with room for one that it passed over. It passes over
   * those that have lost half of their gain, which leaves a margin for the real search's set.
   */
  private static boolean needsRepeats(Objective objective, Contenders contenders, Quotas quotas) {
    double[] relevance = contenders.relevance();
    int[] inQuotas = contenders.elements();
    Gains none = objective.empty();
    Gains set = objective.empty();
    Tally tally = quotas.empty();
    int[] best = Top.of(relevance, 2 * quotas.rank());
    BitSet seen = new BitSet();
    BitSet passedOver = new BitSet();
    for (int i = 0; i < best.length + relevance.length && !tally.atSize(); i++) {
      int element = i < best.length ? best[i] : i - best.length;
      if (!seen.get(element) && tally.fits(inQuotas[element])) {
        seen.set(element);
        if (set.gain(element) > none.gain(element) / 2) {
          Cancellation.check();
          set.add(element);
          tally.add(inQuotas[element]);
        } else {
          passedOver.set(element);
        }
      }
    }
    return passedOver.stream().anyMatch(element -> tally.fits(inQuotas[element]));
  }
}
