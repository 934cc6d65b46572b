package io.medley.solvers.objective;

import io.medley.solvers.objective.Refinable.Exchangeable;
import io.medley.solvers.objective.Refinable.Exchanges;
import io.medley.solvers.similarity.Tiles;
import java.util.function.IntFunction;

/**
 * A {@link Pairwise} function that keeps every gain up to date, from rows that are at hand.
 *
 * @param rows an element's fixed-point similarities, by slot
 */
record PairwisePool(IntFunction<int[]> rows, int[] slots, double[] own, double penalty)
    implements Exchangeable {

  /** The function on all the elements of a space, whose rows the cache holds. */
  static PairwisePool of(RowCache rows, double[] own, double penalty) {
    return new PairwisePool(rows::get, rows.space().slots(), own, penalty);
  }

  PairwisePool restrictedTo(int[] elements) {
    return new PairwisePool(
        i -> rows.apply(elements[i]),
        Elements.at(slots, elements),
        Elements.at(own, elements),
        penalty);
  }

  @Override
  public int size() {
    return own.length;
  }

  @Override
  public Exchanges empty() {
    return new Exchanges() {
      // Whole numbers, so that a removal undoes an addition exactly.
      private final double[] sums = new double[own.length];
      private double value;

      @Override
      public double gain(int element) {
        return own[element] - penalty * Tiles.UNIT * sums[element];
      }

      @Override
      public void gains(int[] elements, int from, int to, double[] gains) {
        for (int i = from; i < to; i++) {
          gains[i] = gain(elements[i]);
        }
      }

      @Override
      public void add(int element) {
        value += gain(element);
        count(element, 1);
      }

      @Override
      public void remove(int element) {
        count(element, -1);
        value -= gain(element);
      }

      @Override
      public double value() {
        return value;
      }

      @Override
      public boolean cheapInBulk() {
        return true;
      }

      @Override
      public long gainCost() {
        return 8;
      }

      private void count(int element, double sign) {
        int[] row = rows.apply(element);
        for (int other = 0; other < sums.length; other++) {
          sums[other] += sign * row[slots[other]];
        }
      }
    };
  }
}
