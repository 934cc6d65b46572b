package io.medley.solvers.objective;

import io.medley.solvers.Internal;
import io.medley.solvers.objective.Tradeoff.Terms;
import io.medley.solvers.similarity.PairCost.Rise;
import io.medley.solvers.similarity.Similarity;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;
import io.medley.solvers.threads.Cancellation;
import java.util.ArrayList;
import java.util.List;

/**
 * A determinantal objective: {@code (1 - t) * relevance + t * log2 det(I + K)}, less a charge for
 * each pair of near-duplicates. K is a positive semidefinite kernel on the members with ones on its
 * diagonal. Adding the identity keeps the determinant's gains positive.
 */
@Internal
public final class LogDet implements Refinable, Refinable.Exchangeable {
  static final double LN_2 = StrictMath.log(2);

  private static final Tradeoff.Family FAMILY =
      new Tradeoff.Family() {
        @Override
        public Exchangeable onPool(
            SimilarityMatrix pool, double[] relevance, int rank, Terms terms) {
          return new LogDet(pool.space(), terms.own(relevance, 0), terms, rank);
        }

        @Override
        public Refinable onAll(Tradeoff.Ground ground, int rank, Terms terms) {
          double[] own =
              terms.own(ground.relevance(), terms.pairsPaidFor() * terms.repeat().height());
          return new LogDet(ground.candidates().space(), own, terms, rank);
        }
      };

  private final Space space;
  private final double[] own;
  private final Terms terms;
  private final int rank;

  /** The charge for a near-duplicate, as a function of K. */
  private final Rise repeat;

  private LogDet(Space space, double[] own, Terms terms, int rank) {
    this.space = space;
    this.own = own;
    this.terms = terms;
    this.rank = rank;
    Rise rise = terms.repeat();
    repeat =
        space.similarity() instanceof Similarity.Cosine
            ? new Rise((1 + rise.from()) / 2, (1 + rise.to()) / 2, rise.height())
            : rise;
  }

  /** The objective, with the weight that gives this diversity on these candidates. */
  public static Refinable of(Choice choice) {
    return Tradeoff.of(choice, FAMILY);
  }

  @Override
  public int size() {
    return own.length;
  }

  @Override
  public boolean monotone() {
    return repeat.height() == 0 || terms.paysForAll(rank);
  }

  @Override
  public Cholesky empty() {
    return new Cholesky();
  }

  @Override
  public Exchangeable restrictedTo(int[] elements) {
    return new LogDet(space.restrictedTo(elements), Elements.at(own, elements), terms, rank);
  }

  @Override
  public Tangent around(int[] set) {
    return new LogDetTangent(this, set);
  }

  double weight() {
    return terms.weight();
  }

  double own(int element) {
    return own[element];
  }

  /** The most by which the kernel's rounding can move a bound. */
  double rounding() {
    return 4 * weight() * Tiles.error(space.dimension()) * rank * rank;
  }

  /** An element's gain before any charge for near-duplicates. */
  double gain(int element, double variance) {
    return own[element] + weight() * StrictMath.log1p(variance) / LN_2;
  }

  /** The charge for an element with this {@link Cholesky#kernel}. */
  double repeatCost(double[] kernel) {
    double cost = 0;
    for (int i = 0; i < kernel.length - 1 && repeat.height() > 0; i++) {
      cost += repeat.at(kernel[i]);
    }
    return cost;
  }

  /** A set, held as the lower triangular factor of I + K, which grows by a row for each member. */
  final class Cholesky implements Exchanges {
    /** Each ends in the inverse of its diagonal entry. */
    private final List<double[]> rows = new ArrayList<>();

    private Members members = new Members(space);
    private double value;

    @Override
    public double gain(int element) {
      double[] row = kernel(element);
      double repeats = repeatCost(row);
      return LogDet.this.gain(element, eliminate(row)) - repeats;
    }

    @Override
    public void add(int element) {
      double[] row = kernel(element);
      double repeats = repeatCost(row);
      double variance = eliminate(row);
      value += LogDet.this.gain(element, variance) - repeats;
      row[rows.size()] = 1 / Math.sqrt(1 + variance);
      rows.add(row);
      members.add(element);
    }

    @Override
    public void remove(int element) {
      int[] old = members.toArray();
      members = new Members(space);
      rows.clear();
      value = 0;
      for (int member : old) {
        if (member != element) {
          add(member);
        }
      }
    }

    @Override
    public double value() {
      return value;
    }

    @Override
    public long gainCost() {
      return 64 + space.dimension() + (long) rank * rank / 2;
    }

    /** The natural logarithm of det(I + K). */
    double logDet() {
      return rows.stream().mapToDouble(row -> -2 * StrictMath.log(row[row.length - 1])).sum();
    }

    /** K between an element and each member, and one spare place. */
    double[] kernel(int element) {
      Cancellation.check();
      return rows.isEmpty() ? new double[1] : members.kernel(element);
    }

    /**
     * Turns an element's kernel into the row that it would add, and returns its variance: how much
     * of it the members leave unexplained, from 0 to 1.
     */
    double eliminate(double[] row) {
      double variance = 1;
      for (int i = 0; i < rows.size(); i++) {
        double[] earlier = rows.get(i);
        double rest = row[i];
        for (int j = 0; j < i; j++) {
          rest -= earlier[j] * row[j];
        }
        row[i] = rest * earlier[i];
        variance -= row[i] * row[i];
      }
      return Math.max(0, variance);
    }
  }
}
