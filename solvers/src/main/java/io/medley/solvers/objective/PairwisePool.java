package io.medley.solvers.objective;

import io.medley.solvers.objective.Refinable.Exchangeable;
import io.medley.solvers.objective.Refinable.Exchanges;
import io.medley.solvers.similarity.PairCost;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/**
 * A {@link Pairwise} function that keeps every gain up to date, from rows that are at hand.
 *
 * @param rows the fixed-point costs of an element's pairs, by element
 * @param unit the worth of one fixed-point unit
 */
record PairwisePool(IntFunction<int[]> rows, double[] own, double unit) implements Exchangeable {
  private static final int MOST_ROWS_KEPT = 1024;

  static PairwisePool of(SimilarityMatrix matrix, double[] own, PairCost cost) {
    return cost.isLinear()
        ? new PairwisePool(matrix.rows(), own, cost.unit())
        : keeping(element -> cost.ofRow(matrix.row(element)), own, cost.unit());
  }

  /** The rows are only read by the thread that adds and removes elements. */
  private static PairwisePool keeping(IntFunction<int[]> rows, double[] own, double unit) {
    return new PairwisePool(
        own.length > MOST_ROWS_KEPT ? rows : SimilarityMatrix.kept(rows, own.length), own, unit);
  }

  /** A sum as a double. On x86, each of Java 17's own conversions waits for the one before. */
  private static double real(long sum) {
    return Double.longBitsToDouble(0x4330000000000000L + sum) - 0x1p52;
  }

  PairwisePool restrictedTo(int[] elements) {
    return Elements.areAll(elements, size())
        ? this
        : keeping(
            i -> Elements.at(rows.apply(elements[i]), elements), Elements.at(own, elements), unit);
  }

  @Override
  public int size() {
    return own.length;
  }

  @Override
  public Exchanges empty() {
    return new Exchanges() {
      // Whole numbers, so that a removal undoes an addition exactly.
      private final long[] sums = new long[own.length];
      private double value;

      @Override
      public double gain(int element) {
        return own[element] - unit * real(sums[element]);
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
        int[] row = rows.apply(element);
        for (int other = 0; other < sums.length; other++) {
          sums[other] += row[other];
        }
      }

      @Override
      public void remove(int element) {
        int[] row = rows.apply(element);
        for (int other = 0; other < sums.length; other++) {
          sums[other] -= row[other];
        }
        value -= gain(element);
      }

      @Override
      public int bestInPlaceOf(int member, int size, IntPredicate eligible) {
        int[] row = rows.apply(member);
        int best = -1;
        double most = own[member] - unit * real(sums[member] - row[member]);
        for (int rival = 0; rival < sums.length; rival++) {
          double gain = own[rival] - unit * real(sums[rival] - row[rival]);
          if (gain > most && eligible.test(rival)) {
            most = gain;
            best = rival;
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
    };
  }
}
