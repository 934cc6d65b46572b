package io.medley.solvers.objective;

import io.medley.solvers.objective.Refinable.Exchangeable;
import io.medley.solvers.objective.Refinable.Exchanges;
import io.medley.solvers.similarity.Tiles;

/** A {@link Pairwise} function on few enough elements to keep every gain up to date. */
record PairwisePool(RowCache rows, double[] own, double penalty) implements Exchangeable {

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
      public long gainCost() {
        return 8;
      }

      private void count(int element, double sign) {
        int[] row = rows.get(element);
        for (int other = 0; other < sums.length; other++) {
          sums[other] += sign * row[other];
        }
      }
    };
  }
}
