package io.medley.solvers.objective;

import io.medley.solvers.algorithm.Cancellation;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.constraint.Quotas;
import io.medley.solvers.constraint.Tally;
import io.medley.solvers.objective.Objective.Gains;
import io.medley.solvers.objective.Refinable.Exchangeable;
import io.medley.solvers.similarity.PairCost.Rise;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What {@link Balanced} and {@link LogDet} share: they weigh relevance against variety, charge for
 * near-duplicates, put blank vectors last, and fill the set if the limits allow it.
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
   * The candidates, and what has been worked out about them.
   *
   * @param rows their similarities to each other, where they are few; otherwise null
   * @param shortlist see {@link Refinable#shortlist}
   */
  record Ground(
      Candidates candidates, double[] relevance, @Nullable RowCache rows, int[] shortlist) {}

  /** One objective, for any terms and for sets of at most {@code rank}. */
  interface Family {
    /** The objective on a few elements, for {@link Calibration}. */
    Exchangeable onPool(RowCache pool, double[] relevance, int rank, Terms terms);

    /** The objective on all the candidates. */
    Refinable onAll(Ground ground, int rank, Terms terms);
  }

  private Tradeoff() {}

  static Refinable of(Candidates candidates, Quotas quotas, Dial dial, Family family) {
    int[] described = BlanksLast.described(candidates, dial.diversity());
    if (described == null) {
      return withoutBlanks(candidates, quotas, element -> element, dial, family);
    }
    Refinable rest =
        withoutBlanks(candidates.at(described), quotas, i -> described[i], dial, family);
    return BlanksLast.of(rest, described, Relevance.of(candidates));
  }

  /**
   * Builds the objective; {@code inQuotas} gives the number by which the quotas know an element.
   */
  private static Refinable withoutBlanks(
      Candidates candidates, Quotas quotas, IntUnaryOperator inQuotas, Dial dial, Family family) {
    double[] relevance = Relevance.of(candidates);
    int rank = quotas.rank();
    RowCache rows =
        candidates.size() <= FEW_CANDIDATES ? new RowCache(candidates.space().compact()) : null;
    if (dial.diversity() == 0) {
      return family.onAll(
          new Ground(candidates, relevance, rows, new int[0]),
          rank,
          new Terms(0, Spacing.NONE, 0, 0));
    }
    int[] sample = Calibration.sample(candidates);
    int[] few = Arrays.copyOf(sample, Math.min(Spacing.SAMPLE, sample.length));
    Spacing spacing = Spacing.of(candidates.space().restrictedTo(few), rank, dial.learned());
    int[] pool = rows == null ? Calibration.pool(relevance, sample) : new int[0];
    Ground ground =
        new Ground(candidates, relevance, rows, rank <= Calibration.MOST_PICKS ? pool : new int[0]);
    double repeatShare = Math.min(1, dial.diversity() / NO_REPEATS_FROM);
    Terms terms = new Terms(dial.diversity(), spacing, repeatShare, 0);
    if (dial.diversity() < 1 && rank > 1 && rank < candidates.size()) {
      terms = terms.withWeight(new Calibration(ground, pool, rank, family).weight(dial, terms));
    }
    Refinable objective = family.onAll(ground, rank, terms);
    while (!objective.monotone() && needsRepeats(objective, relevance, quotas, inQuotas)) {
      terms = terms.payingFor(Math.max(1, 2 * terms.pairsPaidFor()));
      objective = family.onAll(ground, rank, terms);
    }
    return objective;
  }

  /**
   * Whether only near-duplicates can fill the set. A trial takes each element that fits, the most
   * relevant first, and sees whether it ends with room for one that it passed over. It passes over
   * those that have lost half of their gain, which leaves a margin for the real search's set.
   */
  private static boolean needsRepeats(
      Objective objective, double[] relevance, Quotas quotas, IntUnaryOperator inQuotas) {
    Gains none = objective.empty();
    Gains set = objective.empty();
    Tally tally = quotas.empty();
    int[] best = Top.of(relevance, 2 * quotas.rank());
    BitSet seen = new BitSet();
    BitSet passedOver = new BitSet();
    for (int i = 0; i < best.length + relevance.length && !tally.atSize(); i++) {
      int element = i < best.length ? best[i] : i - best.length;
      if (!seen.get(element) && tally.fits(inQuotas.applyAsInt(element))) {
        seen.set(element);
        if (set.gain(element) > none.gain(element) / 2) {
          Cancellation.check();
          set.add(element);
          tally.add(inQuotas.applyAsInt(element));
        } else {
          passedOver.set(element);
        }
      }
    }
    return passedOver.stream().map(inQuotas).anyMatch(tally::fits);
  }
}
