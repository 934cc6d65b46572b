package io.medley.solvers.refinement;

import io.medley.solvers.constraint.Quota;
import io.medley.solvers.constraint.Quotas;
import io.medley.solvers.constraint.Tally;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Top;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An {@link IntegerProgram} on some of its elements, each of which may be chosen in part. A limit
 * becomes a row only once a solution breaks it, so thousands of labels cost little. The variables
 * are the elements, then what is missing from each floor, then the rows.
 */
final class Relaxation {
  static final double WHOLE = 1e-6;
  private static final int SIZE_ROW = -1;
  private static final int BUDGET_ROW = -2;

  private final IntegerProgram program;
  private final Quotas quotas;
  private final int[] elements;
  private final int[] floors;
  private final DualSimplex simplex;
  private final List<Integer> rows = new ArrayList<>();
  private final BitSet hasRow = new BitSet();
  private final WorkCounter work;

  Relaxation(IntegerProgram program, int[] elements, WorkCounter work) {
    this.program = program;
    this.quotas = program.quotas();
    this.elements = elements;
    this.work = work;
    floors = IntStream.range(0, quotas.count()).filter(q -> quotas.get(q).least() > 0).toArray();
    double[] objective = new double[elements.length + floors.length];
    Arrays.fill(objective, -program.floorPenalty() / program.unit());
    for (int column = 0; column < elements.length; column++) {
      // Ties make the simplex method stall, so earlier columns get slightly more weight.
      double tieBreak = 1e-9 * (1 + 1 / Math.sqrt(column + 1.0));
      objective[column] = program.weights()[elements[column]] / program.unit() + tieBreak;
    }
    simplex = new DualSimplex(objective, work);
    addRow(SIZE_ROW);
    if (quotas.budgeted()) {
      addRow(BUDGET_ROW);
    }
    for (int floor = 0; floor < floors.length; floor++) {
      simplex.bound(elements.length + floor, 0, quotas.get(floors[floor]).least());
      addRow(floors[floor]);
    }
    resetBounds();
  }

  int[] elements() {
    return elements;
  }

  /** The variable that counts the members. */
  int sizeVariable() {
    return elements.length + floors.length;
  }

  double value(int variable) {
    return simplex.value(variable);
  }

  /** Frees the size and every element but the pins. */
  void resetBounds() {
    for (int column = 0; column < elements.length; column++) {
      simplex.bound(column, program.pins().get(elements[column]) ? 1 : 0, 1);
    }
    simplex.bound(sizeVariable(), 0, quotas.rank());
  }

  /** Narrows a variable's range, and says whether any of it is left. */
  boolean narrow(int variable, double least, double most) {
    simplex.bound(
        variable,
        Math.max(least, simplex.lower(variable)),
        Math.min(most, simplex.upper(variable)));
    return simplex.lower(variable) <= simplex.upper(variable);
  }

  /** Solves it, or returns false if the narrowed ranges allow nothing. */
  boolean solve() {
    boolean feasible = simplex.solve();
    while (feasible && addBrokenRows()) {
      feasible = simplex.solve();
    }
    return feasible;
  }

  Prices prices() {
    double[] byRow = simplex.prices();
    double[] byQuota = new double[quotas.count()];
    for (int row = 0; row < byRow.length; row++) {
      byRow[row] *= program.unit();
      if (rows.get(row) >= 0) {
        byQuota[rows.get(row)] = byRow[row];
      }
    }
    return new Prices(byRow[0], quotas.budgeted() ? byRow[1] : 0, byQuota);
  }

  /** A score that no set of these elements within the ranges exceeds. */
  double bound(Prices prices) {
    work.spend(6L * elements.length);
    double bound = 0;
    for (int column = 0; column < elements.length; column++) {
      bound += most(prices.surplus(program, elements[column]), column);
    }
    for (int floor = 0; floor < floors.length; floor++) {
      bound +=
          most(-program.floorPenalty() - prices.byQuota()[floors[floor]], elements.length + floor);
    }
    for (int row = 0; row < rows.size(); row++) {
      int quota = rows.get(row);
      double price =
          quota == SIZE_ROW
              ? prices.place()
              : quota == BUDGET_ROW ? prices.budget() : prices.byQuota()[quota];
      bound += most(price, sizeVariable() + row);
    }
    return bound;
  }

  /**
   * An allowed set near the solution: the pins, the most chosen elements, then any that still help.
   */
  int[] rounded() {
    work.spend(10L * elements.length);
    Top chosen = new Top(Math.min(elements.length, quotas.rank() + rows.size()), WHOLE);
    for (int column = 0; column < elements.length; column++) {
      chosen.offer(column, program.pins().get(elements[column]) ? 2 : simplex.value(column));
    }
    int[] first = chosen.drain();
    Tally tally = quotas.empty();
    BitSet taken = new BitSet();
    for (int column : first) {
      take(column, tally, taken);
    }
    for (int column = 0; column < elements.length && tally.missing() > 0; column++) {
      if (tally.helps(elements[column]) > 0) {
        take(column, tally, taken);
      }
    }
    for (int column = 0; column < elements.length; column++) {
      if (program.weights()[elements[column]] > 0) {
        take(column, tally, taken);
      }
    }
    return Elements.at(elements, Elements.of(taken));
  }

  private void take(int column, Tally tally, BitSet taken) {
    if (!taken.get(column) && tally.fits(elements[column])) {
      tally.add(elements[column]);
      taken.set(column);
    }
  }

  private double most(double price, int variable) {
    return price * (price > 0 ? simplex.upper(variable) : simplex.lower(variable));
  }

  private boolean addBrokenRows() {
    double[] used = new double[quotas.count()];
    for (int column = 0; column < elements.length; column++) {
      if (simplex.value(column) > 0) {
        for (int quota : quotas.ofElement(elements[column])) {
          used[quota] += simplex.value(column);
        }
      }
    }
    int before = rows.size();
    for (int quota = 0; quota < used.length; quota++) {
      if (used[quota] > quotas.get(quota).most() + WHOLE && !hasRow.get(quota)) {
        addRow(quota);
      }
    }
    return rows.size() > before;
  }

  /** Past the most rows, a limit is left out; that loosens the bound and keeps it true. */
  private void addRow(int row) {
    if (rows.size() == DualSimplex.MOST_ROWS) {
      return;
    }
    work.spend(8L * elements.length);
    double[] coefficients = new double[sizeVariable()];
    for (int column = 0; column < elements.length; column++) {
      coefficients[column] = coefficient(row, elements[column]);
    }
    if (row >= 0) {
      Quota quota = quotas.get(row);
      if (quota.least() > 0) {
        coefficients[elements.length + Arrays.binarySearch(floors, row)] = 1;
      }
      simplex.addRow(coefficients, quota.least(), quota.most());
      hasRow.set(row);
    } else {
      double budget = 1 + (double) Quotas.BUDGET_SLACK / Quotas.BUDGET;
      simplex.addRow(coefficients, 0, row == SIZE_ROW ? quotas.rank() : budget);
    }
    rows.add(row);
  }

  private double coefficient(int row, int element) {
    if (row < 0) {
      return row == SIZE_ROW ? 1 : (double) quotas.cost(element) / Quotas.BUDGET;
    }
    return quotas.counts(element, row) ? 1 : 0;
  }
}
