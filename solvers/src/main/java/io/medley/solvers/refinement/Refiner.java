package io.medley.solvers.refinement;

import io.medley.solvers.Internal;
import io.medley.solvers.constraint.Quota;
import io.medley.solvers.constraint.Quotas;
import io.medley.solvers.constraint.Tally;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Refinable;
import io.medley.solvers.objective.Refinable.Exchangeable;
import io.medley.solvers.objective.Refinable.LinearBounds;
import io.medley.solvers.objective.Refinable.Tangent;
import io.medley.solvers.objective.Top;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Improves an allowed set, and bounds the best there is. A round makes the objective linear at the
 * set, puts prices on the labels to solve that, and runs exchanges from both the old set and the
 * new among the elements that are worth most at those prices. The value never falls.
 */
@Internal
public final class Refiner {
  private static final int MOST_ROUNDS = 5;
  private static final int SHORTLIST = 192;

  /** A round that gains less than this share is the last. */
  private static final double PROGRESS = 1e-4;

  /** A set that exchanges have settled on a shortlist gets nearly all its gain in one round. */
  private static final double PROGRESS_FROM_SHORTLIST = 3e-3;

  /** A limit is tight if the size is more than this many times as large. */
  private static final int TIGHT = 3;

  private final Refinable objective;
  private final Quotas quotas;
  private final BitSet pins;
  private final LinearSolver solver;
  private final LinearBounds bounds;
  private ValuedSet best;
  private @Nullable Tangent tangent;

  /** Some elements, and the objective on just those. */
  private record Pool(int[] elements, Exchangeable objective) {}

  /** How hard to try. */
  public enum Effort {
    /** Takes the set as it is, and bounds it quickly. */
    NONE,

    /**
     * Begins with exchanges on the shortlist, and goes on only where limits may have trapped them.
     * Bounds the set quickly.
     */
    BRISK,

    /** Also makes the objective linear at the first set, which is one more place to search from. */
    FULL
  }

  /** Starts from a set that holds the pins and meets every limit and floor. */
  public Refiner(Refinable objective, Quotas quotas, int[] pins, ValuedSet start, Effort effort) {

    this.objective = objective;
    this.quotas = quotas;
    this.pins = Elements.setOf(pins);
    this.solver =
        new LinearSolver(quotas, objective.size(), pins, start.elements(), effort == Effort.FULL);
    this.best = start;
    boolean brisk = effort == Effort.BRISK && !objective.costly();
    boolean listed = effort == Effort.FULL && objective.shortlist().length > 0;
    if (brisk || listed) {
      exchangeOnShortlist();
    }
    boolean settled = brisk && !mayBeTrapped();
    bounds = settled ? new SizeBounds(quotas.rank(), best.elements()) : solver;
    boolean progress = effort != Effort.NONE && !settled;
    int rounds = objective.costly() ? 1 : MOST_ROUNDS;

    for (int round = 0; round < rounds && progress; round++) {
      double before = best.value();
      improve();
      progress =
          best.value() > before + (listed ? PROGRESS_FROM_SHORTLIST : PROGRESS) * Math.abs(before);
    }
  }

  /** The best set found. */
  public ValuedSet best() {
    return best;
  }

  /** A value that no allowed set exceeds. */
  public double upperBound() {
    double bound = tangent().upperBound(bounds, best.value());
    // The margin covers the rounding of the sums that make up the bound and the value.
    return Math.max(bound, best.value()) + 1e-10 * Math.abs(bound);
  }

  private Tangent tangent() {
    if (tangent == null) {
      tangent = objective.around(best.elements());
    }
    return tangent;
  }

  /** The best set, and the elements that come nearest to taking a place in it. */
  public int[] contenders() {
    return promising(solver.search(tangent().worth(), Double.NEGATIVE_INFINITY));
  }

  /** About what each element is worth beside the best set. */
  public double[] worth() {
    return tangent().worth();
  }

  private int shortlistLength() {
    return SHORTLIST + 2 * quotas.rank();
  }

  private void exchangeOnShortlist() {
    int[] listed = objective.shortlist();
    int[] elements =
        listed.length == 0
            ? Elements.all(objective.size())
            : Elements.union(listed, best.elements());
    best = best.orBetter(exchange(poolOf(elements), best.elements()));
    solver.setToBeat(best.elements());
  }

  /** Single exchanges get a full set very near the best, unless a tight control binds it. */
  private boolean mayBeTrapped() {
    Tally tally = quotas.of(best.elements());
    boolean trapped = !tally.atSize() || !quotas.interchangeableWithinKinds();
    for (int index = 0; index < quotas.count(); index++) {
      Quota quota = quotas.get(index);
      trapped |= quota.least() > 0 || (tally.full(index) && TIGHT * quota.most() < quotas.rank());
    }
    return trapped;
  }

  private int[] promising(LinearResult linear) {
    return Elements.union(
        Top.of(linear.surpluses(), shortlistLength()),
        bestOfKinds(linear.surpluses()),
        tangent().substitutes(),
        bestWithFewConflicts(linear.surpluses()),
        linear.set(),
        best.elements());
  }

  private void improve() {
    LinearResult linear = solver.search(tangent().worth(), Double.NEGATIVE_INFINITY);
    Pool pool = poolOf(promising(linear));
    ValuedSet found = exchange(pool, best.elements());
    if (!Arrays.equals(linear.set(), best.elements())) {
      found = found.orBetter(exchange(pool, linear.set()));
    }
    if (found.beats(best)) {
      best = found;
      solver.setToBeat(best.elements());
      // A bound holds whichever set it is taken from, so a costly one is not taken again.
      tangent = objective.costly() ? tangent : null;
    }
  }

  private Pool poolOf(int[] elements) {
    return new Pool(elements, objective.restrictedTo(elements));
  }

  private ValuedSet exchange(Pool pool, int[] start) {
    return ExchangeSearch.improve(pool.objective(), pool.elements(), quotas, pins, start);
  }

  /** The best elements that conflict with no member, and the best that conflict with only one. */
  private int[] bestWithFewConflicts(double[] surpluses) {
    if (!quotas.hasConflicts()) {
      return new int[0];
    }
    int[] conflicts = new int[surpluses.length];
    for (int member : best.elements()) {
      quotas.conflictsOf(member).stream().forEach(other -> conflicts[other]++);
    }
    Top[] byCount = new Top[2];
    Arrays.setAll(byCount, count -> new Top(SHORTLIST, Double.NEGATIVE_INFINITY));
    for (int element = 0; element < surpluses.length; element++) {
      if (conflicts[element] < byCount.length) {
        byCount[conflicts[element]].offer(element, surpluses[element]);
      }
    }
    return Elements.union(byCount[0].drain(), byCount[1].drain());
  }

  /** Where labels are full, what can replace a member is a matter of its kind. */
  private int[] bestOfKinds(double[] surpluses) {
    int[] leaders = new int[quotas.kinds()];
    double[] leads = new double[quotas.kinds()];
    Arrays.fill(leads, Double.NEGATIVE_INFINITY);
    for (int element = 0; element < surpluses.length; element++) {
      int kind = quotas.kindOf(element);
      if (surpluses[element] > leads[kind]) {
        leads[kind] = surpluses[element];
        leaders[kind] = element;
      }
    }
    return Elements.at(leaders, Top.of(leads, SHORTLIST / 2));
  }
}
