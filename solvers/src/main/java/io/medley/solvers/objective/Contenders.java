package io.medley.solvers.objective;

import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.constraint.Quotas;
import io.medley.solvers.constraint.Tally;
import io.medley.solvers.objective.PlainSet.Repeats;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The candidates that are good enough for variety to choose among. All others only fill places that
 * those leave empty, by relevance: first the poor ones, then near-duplicates, and dead ones last.
 *
 * @param elements the contenders, in rising order
 * @param relevance of each contender
 * @param usualRelevance the mean over all candidates; NaN where they have no scores to protect
 * @param extra by candidate, what it gains beside anything that the objective gives a contender
 * @param likelyFillers those that a set may well need; null if that is not known
 */
record Contenders(
    int[] elements,
    double[] relevance,
    double usualRelevance,
    double[] extra,
    int @Nullable [] likelyFillers) {

  /**
   * Each class of fillers gains this much more than the next, and all far less than a contender.
   */
  private static final double CLASS_GAIN = 1e-3;

  /** Of equally relevant fillers, those that the plain set took go first, as they differ most. */
  private static final double TIE_BREAK = 1e-4;

  /** Up to this many candidates for a shared set, an algorithm is given them all. */
  private static final int FEW_CANDIDATES = 512;

  /** Whether {@link #byScore} applies: there are scores, and they are weighed against variety. */
  static boolean goByScore(Candidates candidates, Dial dial) {
    return dial.diversity() > 0 && dial.diversity() < 1 && Relevance.haveOwnScores(candidates);
  }

  /** All candidates but the blank ones. */
  static Contenders allBut(BitSet blanks, Candidates candidates) {
    double[] ofAll = Relevance.of(candidates);
    if (blanks.isEmpty()) {
      return new Contenders(Elements.all(ofAll.length), ofAll, Double.NaN, new double[0], null);
    }
    double[] extra = new double[ofAll.length];
    blanks.stream().forEach(blank -> extra[blank] = CLASS_GAIN * ofAll[blank]);
    int[] described = Blanks.others(blanks, ofAll.length);
    return new Contenders(
        described, Relevance.of(candidates.at(described)), Double.NaN, extra, null);
  }

  /** The candidates whose scores are good enough, and the pins, but for the blank ones. */
  static Contenders byScore(Choice choice, BitSet blanks, Repeats repeats) {
    Candidates candidates = choice.candidates();
    Quotas quotas = choice.quotas();
    double[] relevance = Relevance.ofScores(candidates);
    RelevanceBar bar = bar(choice, relevance, repeats);
    BitSet contenders = Elements.setOf(choice.pins());
    for (int element = 0; element < relevance.length; element++) {
      if (relevance[element] >= bar.good()) {
        contenders.set(element);
      }
    }

    IntPredicate alive = element -> relevance[element] >= bar.alive();
    Tally tally = quotas.empty();
    PlainSet plain = new PlainSet(candidates, relevance, repeats, quotas.rank(), tally);
    Arrays.stream(choice.pins()).forEach(plain::add);
    if (tally.missing() > 0) {
      plain.fill(element -> tally.helps(element) > 0);
    }
    plain.fill(alive);
    boolean runOut = !tally.atSize() || !Arrays.stream(plain.members()).allMatch(contenders::get);
    if (plain.repeats().stream().anyMatch(repeat -> contenders.get(repeat) && tally.fits(repeat))) {
      // Every live item that is no repeat has a place, so variety chooses among the repeats.
      Arrays.stream(plain.members()).filter(alive).forEach(contenders::set);
    } else if (runOut) {
      contenders.andNot(plain.repeats());
      plain.fill(element -> true);
    }
    contenders.andNot(blanks);

    // Where limits bind, a contender may take the room of two fillers, and a full set comes first.
    boolean limited = quotas.count() > 0 || !quotas.interchangeableWithinKinds();
    double[] extra = new double[relevance.length];
    if (runOut && limited) {
      Arrays.setAll(extra, element -> choice.dial().personal() || alive.test(element) ? 1 : 0);
    }
    BitSet taken = Elements.setOf(plain.members());
    for (int e = contenders.nextClearBit(0); e < extra.length; e = contenders.nextClearBit(e + 1)) {
      extra[e] += fillerGain(relevance[e], alive.test(e), !plain.repeats().get(e), taken.get(e));
    }
    int[] elements = Elements.of(contenders);
    // A user's relevances are likelihoods, whose steep fall is meant.
    double[] weighed = choice.dial().personal() ? relevance : bar.tamed(relevance);
    return new Contenders(
        elements,
        Elements.at(weighed, elements),
        mean(candidates, weighed),
        extra,
        plain.members());
  }

  /** The contenders among the candidates that they were found in. */
  Candidates in(Candidates all) {
    return elements.length == all.size() ? all : all.at(elements);
  }

  /** The objective on all candidates, given one on the contenders. */
  Refinable withFillers(Choice choice, Refinable inner) {
    if (extra.length <= elements.length) {
      return inner;
    }
    int[] shortlist = new int[0];
    if (likelyFillers != null && (choice.dial().personal() || extra.length > FEW_CANDIDATES)) {
      int[] listed = inner.shortlist();
      shortlist =
          Elements.union(
              listed.length == 0 ? elements : Elements.at(elements, listed), likelyFillers);
    }
    return new Fillers(inner, elements, extra, shortlist);
  }

  private static RelevanceBar bar(Choice choice, double[] relevance, Repeats repeats) {
    int size = choice.quotas().rank();
    Tally empty = choice.quotas().empty();
    PlainSet best = new PlainSet(choice.candidates(), relevance, repeats, size, null);
    best.fill(empty::fits);
    return RelevanceBar.of(
        choice.candidates(),
        relevance,
        Elements.at(relevance, best.members()),
        size,
        choice.dial().diversity());
  }

  private static double fillerGain(
      double relevance, boolean alive, boolean differs, boolean taken) {
    // The roots keep the small differences at the foot of a heavy tail clear of rounding.
    double withinClass = (1 - 3 * TIE_BREAK) * Math.sqrt(Math.sqrt(relevance - Relevance.LEAST));
    return CLASS_GAIN
        * ((alive ? 2 : 0) + (differs ? 1 : 0) + withinClass + (taken ? 2 : 1) * TIE_BREAK);
  }

  private static double mean(Candidates candidates, double[] relevance) {
    IntPredicate representative = candidates.representative();
    double sum = 0;
    int count = 0;
    for (int element = 0; element < relevance.length; element++) {
      if (representative.test(element)) {
        sum += relevance[element];
        count++;
      }
    }
    return count == 0 ? Arrays.stream(relevance).average().orElse(0) : sum / count;
  }
}
