package io.medley.solvers.objective;

import io.medley.solvers.Internal;
import io.medley.solvers.algorithm.Cancellation;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;
import java.util.ArrayList;
import java.util.List;

/**
 * A determinantal objective: {@code (1 - t) * relevance + t * log2 det(I + K)}, where K is a
 * positive semidefinite kernel on the members with ones on its diagonal. Adding the identity keeps
 * every gain positive, even for a copy of a member, so the function is monotone and sets fill up.
 */
@Internal
public final class LogDet implements Refinable, Refinable.Exchangeable {
  private static final double LN_2 = StrictMath.log(2);

  private final Space space;
  private final double[] relevance;
  private final double weight;
  private final int rank;

  private LogDet(Space space, double[] relevance, double weight, int rank) {
    this.space = space;
    this.relevance = relevance;
    this.weight = weight;
    this.rank = rank;
  }

  /** The objective, with the weight that gives this diversity on these candidates. */
  public static Refinable of(Candidates candidates, int rank, double diversity) {
    double[] relevance = Relevance.of(candidates);
    double weight =
        Calibration.weight(
            candidates,
            relevance,
            rank,
            diversity,
            (pool, theirs, size) -> t -> new LogDet(pool.space(), theirs, t, size));
    return new LogDet(candidates.space(), relevance, weight, rank);
  }

  @Override
  public int size() {
    return relevance.length;
  }

  @Override
  public boolean monotone() {
    return true;
  }

  @Override
  public Exchanges empty() {
    return new Cholesky();
  }

  @Override
  public Exchangeable restrictedTo(int[] elements) {
    return new LogDet(space.restrictedTo(elements), Elements.at(relevance, elements), weight, rank);
  }

  /**
   * Log det is concave in the sum of the members' outer products, so it lies below its tangent,
   * whose slope along an element is that element's variance given the set.
   */
  @Override
  public Tangent around(int[] set) {
    Cholesky factor = new Cholesky();
    for (int member : set) {
      factor.add(member);
    }
    double[] worth = new double[size()];
    double[] slopes = new double[size()];
    double[] alone = new double[size()];
    for (int element = 0; element < slopes.length; element++) {
      double variance = factor.variance(element);
      worth[element] = gain(element, variance);
      slopes[element] = (1 - weight) * relevance[element] + weight * variance / LN_2;
      alone[element] = gain(element, 1);
    }
    double constant = factor.value() + 4 * weight * Tiles.error(space.dimension()) * rank * rank;
    for (int member : set) {
      constant -= slopes[member];
    }
    double intercept = constant;
    return new Tangent() {
      @Override
      public double[] worth() {
        return worth;
      }

      @Override
      public double upperBound(LinearBounds allowed, double attained) {
        return Math.min(
            allowed.relaxed(alone), intercept + allowed.searched(slopes, attained - intercept));
      }
    };
  }

  private double gain(int element, double variance) {
    return (1 - weight) * relevance[element] + weight * StrictMath.log1p(variance) / LN_2;
  }

  /** The lower triangular factor of I + K, which grows by one row for each member. */
  private final class Cholesky implements Exchanges {
    private final List<double[]> rows = new ArrayList<>();
    private Members members = new Members(space);
    private double value;

    @Override
    public double gain(int element) {
      return LogDet.this.gain(element, variance(element));
    }

    @Override
    public void add(int element) {
      double[] row = nextRow(element);
      double variance = row[rows.size()];
      value += LogDet.this.gain(element, variance);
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

    double variance(int element) {
      return rows.isEmpty() ? 1 : nextRow(element)[rows.size()];
    }

    /**
     * The row that an element would add, then its variance. Stored rows end in an inverted
     * diagonal.
     */
    private double[] nextRow(int element) {
      Cancellation.check();
      double[] row = members.kernel(element);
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
      row[rows.size()] = Math.max(0, variance);
      return row;
    }
  }
}
