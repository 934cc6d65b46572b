package io.medley.solvers.objective;

import io.medley.solvers.objective.Refinable.Exchangeable;
import io.medley.solvers.objective.Refinable.Exchanges;
import io.medley.solvers.similarity.PairCost;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Pairwise} function that keeps every gain up to date, from rows that are at hand.
 *
 * @param rows the fixed-point costs of an element's pairs, by slot
 * @param slots where in a row each element is; null if that is its own number
 * @param unit the worth of one fixed-point unit
 */
record PairwisePool(IntFunction<int[]> rows, int @Nullable [] slots, double[] own, double unit)
    implements Exchangeable {

  /** A sum is kept in two ints, split at this bit, because the JIT vectorises only such adding. */
  private static final int LOW_BITS = 12;

  /** The function on all the elements of a space, whose rows the cache holds. */
  static PairwisePool of(RowCache rows, double[] own, PairCost cost) {
    int[] slots = rows.space().slots();
    boolean inOrder = Arrays.equals(slots, Elements.all(slots.length));
    return new PairwisePool(e -> cost.ofRow(rows.get(e)), inOrder ? null : slots, own, cost.unit());
  }

  PairwisePool restrictedTo(int[] elements) {
    return new PairwisePool(
        i -> rows.apply(elements[i]),
        slots == null ? elements : Elements.at(slots, elements),
        Elements.at(own, elements),
        unit);
  }

  @Override
  public int size() {
    return own.length;
  }

  @Override
  public Exchanges empty() {
    return new Exchanges() {
      // Whole numbers, so that a removal undoes an addition exactly.
      private final int[] highs = new int[own.length];
      private final int[] lows = new int[own.length];
      private double value;

      @Override
      public double gain(int element) {
        long sum = ((long) highs[element] << LOW_BITS) + lows[element];
        return own[element] - unit * sum;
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

      private void count(int element, int sign) {
        int[] row = slots == null ? rows.apply(element) : Elements.at(rows.apply(element), slots);
        for (int other = 0; other < highs.length; other++) {
          highs[other] += sign * (row[other] >> LOW_BITS);
          lows[other] += sign * (row[other] & ((1 << LOW_BITS) - 1));
        }
      }
    };
  }
}
