package io.medley.solvers.refinement;

import io.medley.solvers.Internal;
import io.medley.solvers.constraint.Quotas;
import io.medley.solvers.constraint.Tally;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Refinable.LinearBounds;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Maximises sums of weights over the sets within some quotas that hold the pins. One thread uses
 * it.
 */
@Internal
public final class LinearSolver implements LinearBounds {
  /** The work that all searches together may spend on wide gaps. */
  private static final long LONG_WORK_LIMIT = 150_000_000;

  private final Quotas quotas;
  private final BitSet pins;
  private final BitSet barred = new BitSet();
  private final boolean thorough;
  private final WorkCounter work = new WorkCounter();
  private int[] known;
  private double @Nullable [] lastSearched;
  private double lastBound;
  private double @Nullable [] lastPriced;
  private @Nullable LinearResult lastPrices;

  /**
   * Starts from a known set, which holds the pins and is within the limits.
   *
   * @param thorough false to stop at the linear relaxation
   */
  public LinearSolver(Quotas quotas, int elements, int[] pins, int[] known, boolean thorough) {
    this.quotas = quotas;
    this.pins = Elements.setOf(pins);
    this.known = known;
    this.thorough = thorough;
    Tally pinned = quotas.of(pins);
    for (int element = 0; element < elements; element++) {
      if (!pinned.fits(element) && !this.pins.get(element)) {
        barred.set(element);
      }
    }
  }

  /** The heaviest set found among those that miss the fewest floors. */
  public int[] best(double[] weights) {
    return search(weights, Double.NEGATIVE_INFINITY).set();
  }

  @Override
  public double relaxed(double[] weights) {
    return priced(weights).bound();
  }

  @Override
  public double searched(double[] weights, double enough) {
    if (Arrays.equals(weights, lastSearched)) {
      return lastBound;
    }
    return thorough ? search(weights, enough).bound() : relaxed(weights);
  }

  @Override
  public int[] heavySet(double[] weights) {
    return priced(weights).set();
  }

  @Override
  public boolean thorough() {
    return thorough;
  }

  /** Makes this the set for searches to beat. */
  void setToBeat(int[] set) {
    known = set;
    lastPrices = null;
  }

  LinearResult search(double[] weights, double enough) {
    IntegerProgram program = program(weights);
    LinearResult priced = priced(weights);
    // Conflicts leave a wide gap that a long search would not close; only floors are worth one.
    boolean brief = quotas.hasConflicts() && quotas.of(priced.set()).missing() == 0;
    LinearResult searched =
        BranchAndBound.search(program, priced, enough, work, brief ? 0 : LONG_WORK_LIMIT);
    lastSearched = weights;
    lastBound = searched.bound();
    return searched;
  }

  /** A bound and a heavy set are often asked for in turn, and come from the same solution. */
  private LinearResult priced(double[] weights) {
    if (lastPrices == null || !Arrays.equals(weights, lastPriced)) {
      lastPrices = Pricing.solve(program(weights), known, work);
      lastPriced = weights.clone();
    }
    return lastPrices;
  }

  private IntegerProgram program(double[] weights) {
    return IntegerProgram.of(quotas, pins, barred, weights);
  }
}
