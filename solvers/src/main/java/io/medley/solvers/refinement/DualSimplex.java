package io.medley.solvers.refinement;

import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Top;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Maximises a linear function of variables that each lie between two bounds, under a few dense
 * rows. A row is one more bounded variable. Since every variable is bounded, any basis can be made
 * dual feasible, so the search carries on from where it stood after rows are added or bounds
 * changed.
 *
 * <p>General solvers take longer to set up than a whole selection may, and stop by the clock.
 * Nothing here needs to be exact: callers prove their bounds from the prices, which any prices
 * allow.
 */
final class DualSimplex {
  static final int MOST_ROWS = 256;
  private static final int FIRST_ROWS = 16;
  private static final double FEASIBLE = 1e-7;
  private static final double SURELY_INFEASIBLE = 1e-3;
  private static final double SMALLEST_PIVOT = 1e-7;
  private static final double FLAT = 1e-12;

  private final int columns;
  private double[] lower;
  private double[] upper;
  private double[] values;

  /** Each basic variable as a sum over the nonbasic ones. */
  private final List<double[]> tableau = new ArrayList<>();

  private int[] basic = new int[FIRST_ROWS];
  private final int[] nonbasic;
  private final double[] slopes;
  private final WorkCounter work;

  /** The variables {@code 0} to {@code objective.length - 1}, each between 0 and 1. */
  DualSimplex(double[] objective, WorkCounter work) {
    this.work = work;
    columns = objective.length;
    slopes = objective.clone();
    nonbasic = Elements.all(columns);
    lower = new double[columns + FIRST_ROWS];
    upper = new double[columns + FIRST_ROWS];
    values = new double[columns + FIRST_ROWS];
    Arrays.fill(upper, 1);
  }

  /** Adds the variable {@code columns + rows so far}: the sum of coefficients times columns. */
  void addRow(double[] coefficients, double least, double most) {
    double[] row = new double[columns];
    for (int j = 0; j < columns; j++) {
      row[j] = nonbasic[j] < columns ? coefficients[nonbasic[j]] : 0;
    }
    for (int i = 0; i < tableau.size(); i++) {
      if (basic[i] < columns) {
        addMultiple(row, coefficients[basic[i]], tableau.get(i));
      }
    }
    if (tableau.size() == basic.length) {
      basic = Arrays.copyOf(basic, MOST_ROWS);
      lower = Arrays.copyOf(lower, columns + MOST_ROWS);
      upper = Arrays.copyOf(upper, columns + MOST_ROWS);
      values = Arrays.copyOf(values, columns + MOST_ROWS);
    }
    int variable = columns + tableau.size();
    basic[tableau.size()] = variable;
    tableau.add(row);
    bound(variable, least, most);
  }

  void bound(int variable, double least, double most) {
    lower[variable] = least;
    upper[variable] = most;
  }

  double lower(int variable) {
    return lower[variable];
  }

  double upper(int variable) {
    return upper[variable];
  }

  double value(int variable) {
    return values[variable];
  }

  /** What one more unit of each row would be worth. */
  double[] prices() {
    double[] prices = new double[tableau.size()];
    for (int j = 0; j < columns; j++) {
      if (nonbasic[j] >= columns) {
        prices[nonbasic[j] - columns] = slopes[j];
      }
    }
    return prices;
  }

  /**
   * Returns false if no values meet the bounds; else stops at the optimum, or after many pivots.
   */
  boolean solve() {
    for (int pivots = 0; pivots < 50 + 10 * tableau.size(); pivots++) {
      work.spend((long) columns * (6 + tableau.size() / 6));
      settleValues();
      int row = mostViolatedRow();
      if (row < 0) {
        return true;
      }
      int leaving = basic[row];
      double target = values[leaving] < lower[leaving] ? lower[leaving] : upper[leaving];
      int entering = entering(tableau.get(row), target - values[leaving]);
      if (entering < 0) {
        return !outOfReach(row, target);
      }
      values[leaving] = target;
      pivot(row, entering);
    }
    settleValues();
    return true;
  }

  /**
   * Puts each nonbasic variable at the bound that its slope favours, and the basic ones to match.
   */
  private void settleValues() {
    int[] nonzero = new int[columns];
    int count = 0;
    for (int j = 0; j < columns; j++) {
      int variable = nonbasic[j];
      boolean high =
          slopes[j] > FLAT || (slopes[j] >= -FLAT && values[variable] >= upper[variable]);
      values[variable] = high ? upper[variable] : lower[variable];
      if (values[variable] != 0) {
        nonzero[count++] = j;
      }
    }
    for (int i = 0; i < tableau.size(); i++) {
      double[] row = tableau.get(i);
      double sum = 0;
      for (int k = 0; k < count; k++) {
        sum += row[nonzero[k]] * values[nonbasic[nonzero[k]]];
      }
      values[basic[i]] = sum;
    }
  }

  private int mostViolatedRow() {
    int worst = -1;
    double most = FEASIBLE;
    for (int i = 0; i < tableau.size(); i++) {
      int variable = basic[i];
      double violation =
          Math.max(lower[variable] - values[variable], values[variable] - upper[variable]);
      if (violation > most) {
        most = violation;
        worst = i;
      }
    }
    return worst;
  }

  /**
   * The long-step ratio test: passes the columns whose whole range is too little to move the row as
   * far as is needed, cheapest first, and returns the next; or -1 when all together are too little.
   */
  private int entering(double[] row, double needed) {
    for (int looked = 4; ; looked *= 8) {
      Top cheapest = new Top(Math.min(looked, columns), Double.NEGATIVE_INFINITY);
      for (int j = 0; j < columns; j++) {
        if (Math.abs(row[j]) > SMALLEST_PIVOT && travel(j) * row[j] * needed > 0) {
          cheapest.offer(j, -Math.abs(slopes[j] / row[j]));
        }
      }
      int[] order = cheapest.drain();
      double left = Math.abs(needed);
      for (int k = 0; k < order.length; k++) {
        left -= Math.abs(row[order[k]] * travel(order[k]));
        if (left <= FEASIBLE) {
          for (int passed = 0; passed < k; passed++) {
            values[nonbasic[order[passed]]] += travel(order[passed]);
          }
          return order[k];
        }
      }
      if (order.length < looked) {
        return -1;
      }
    }
  }

  /** How far a nonbasic column is from its other bound. */
  private double travel(int j) {
    int variable = nonbasic[j];
    return lower[variable] + upper[variable] - 2 * values[variable];
  }

  private boolean outOfReach(int row, double target) {
    double needed = target - values[basic[row]];
    double reach = 0;
    for (int j = 0; j < columns; j++) {
      reach += Math.max(0, travel(j) * tableau.get(row)[j] * Math.signum(needed));
    }
    return Math.abs(needed) - reach > SURELY_INFEASIBLE;
  }

  private void pivot(int leavingRow, int column) {
    double[] row = tableau.get(leavingRow);
    double inverse = 1 / row[column];
    for (int j = 0; j < columns; j++) {
      row[j] *= -inverse;
    }
    row[column] = inverse;
    for (int i = 0; i < tableau.size(); i++) {
      if (i != leavingRow) {
        substitute(tableau.get(i), column, row);
      }
    }
    substitute(slopes, column, row);
    int entering = nonbasic[column];
    nonbasic[column] = basic[leavingRow];
    basic[leavingRow] = entering;
  }

  private static void substitute(double[] target, int column, double[] row) {
    double factor = target[column];
    target[column] = 0;
    addMultiple(target, factor, row);
  }

  private static void addMultiple(double[] target, double factor, double[] row) {
    if (Math.abs(factor) > 1e-14) {
      for (int j = 0; j < target.length; j++) {
        target[j] += factor * row[j];
      }
    }
  }
}
