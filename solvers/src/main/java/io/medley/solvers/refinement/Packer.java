package io.medley.solvers.refinement;

import io.medley.solvers.Internal;
import io.medley.solvers.constraint.Quotas;
import io.medley.solvers.constraint.Tally;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Refinable.LinearBounds;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Maximises sums of weights over the sets within some quotas that hold the pins. One thread uses
 * it.
 */
@Internal
public final class Packer implements LinearBounds {
  /** The work that all searches together may spend on wide gaps. */
  private static final long LONG_ALLOWANCE = 150_000_000;

  private final Quotas quotas;
  private final BitSet pins;
  private final BitSet barred = new BitSet();
  private final boolean thorough;
  private final Effort effort = new Effort();
  private int[] known;
  private double @Nullable [] lastSearched;
  private double lastBound;

  /**
   * Starts from a known set, which holds the pins and is within the limits.
   *
   * @param thorough false to stop at the linear relaxation
   */
  public Packer(Quotas quotas, int elements, int[] pins, int[] known, boolean thorough) {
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
    return Pricing.solve(program(weights), known, effort).bound();
  }

  @Override
  public double searched(double[] weights, double enough) {
    if (weights == lastSearched) {
      return lastBound;
    }
    return thorough ? search(weights, enough).bound() : relaxed(weights);
  }

  @Override
  public int[] heavySet(double[] weights) {
    return Pricing.solve(program(weights), known, effort).set();
  }

  @Override
  public boolean thorough() {
    return thorough;
  }

  /** Makes this the set for searches to beat. */
  void know(int[] set) {
    known = set;
  }

  Packing search(double[] weights, double enough) {
    Program program = program(weights);
    Packing priced = Pricing.solve(program, known, effort);
    Packing searched = BranchAndBound.search(program, priced, enough, effort, LONG_ALLOWANCE);
    lastSearched = weights;
    lastBound = searched.bound();
    return searched;
  }

  private Program program(double[] weights) {
    return Program.of(quotas, pins, barred, weights);
  }
}
