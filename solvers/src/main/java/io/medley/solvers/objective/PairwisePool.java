package io.medley.solvers.objective;

import io.medley.solvers.objective.Refinable.Exchangeable;
import io.medley.solvers.objective.Refinable.Exchanges;
import io.medley.solvers.similarity.PairCost;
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

  private static final int MOST_ROWS_KEPT = 1024;

  /** The function on all the elements of a space, whose rows the cache holds. */
  static PairwisePool of(RowCache rows, double[] own, PairCost cost) {
    int[] slots = rows.space().slots();
    boolean inOrder = true;
    for (int element = 0; element < slots.length; element++) {
      inOrder &= slots[element] == element;
    }
    IntFunction<int[]> costs = e -> cost.ofRow(rows.get(e));
    boolean keep = !cost.isLinear() && own.length <= MOST_ROWS_KEPT;
    return new PairwisePool(
        keep ? kept(costs, own.length) : costs, inOrder ? null : slots, own, cost.unit());
  }

  /** The rows are only read by the thread that adds and removes elements. */
  private static IntFunction<int[]> kept(IntFunction<int[]> rows, int count) {
    int[][] known = new int[count][];
    return element -> {
      if (known[element] == null) {
        known[element] = rows.apply(element);
      }
      return known[element];
    };
  }

  PairwisePool restrictedTo(int[] elements) {
    int[] theirSlots = slots == null ? elements : Elements.at(slots, elements);
    double[] theirOwn = Elements.at(own, elements);
    if (elements.length > MOST_ROWS_KEPT) {
      return new PairwisePool(i -> rows.apply(elements[i]), theirSlots, theirOwn, unit);
    }
    IntFunction<int[]> gathered = i -> Elements.at(rows.apply(elements[i]), theirSlots);
    return new PairwisePool(kept(gathered, elements.length), null, theirOwn, unit);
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
      public int bestInPlaceOf(int member, int[] rivals, int from) {
        int[] row = rowOf(member);
        int best = -1;
        double most = gain(member) + unit * row[member];
        for (int i = from; i < rivals.length; i++) {
          int rival = rivals[i];
          // No gain is above an element's own worth, which rules most of them out at a glance.
          if (own[rival] > most && gain(rival) + unit * row[rival] > most) {
            most = gain(rival) + unit * row[rival];
            best = i;
          }
        }
        return best;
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

      private int[] rowOf(int element) {
        return slots == null ? rows.apply(element) : Elements.at(rows.apply(element), slots);
      }

      private void count(int element, int sign) {
        int[] row = rowOf(element);
        for (int other = 0; other < highs.length; other++) {
          highs[other] += sign * (row[other] >> LOW_BITS);
          lows[other] += sign * (row[other] & ((1 << LOW_BITS) - 1));
        }
      }
    };
  }
}
