package io.medley.solvers.objective;

import io.medley.solvers.Internal;
import java.util.function.IntPredicate;

/** An objective that refinement can improve sets of, and bound. */
@Internal
public interface Refinable extends Objective {

  /** The same function on just these elements, numbered from 0, made quick for exchanges. */
  Exchangeable restrictedTo(int[] elements);

  /** The function as it looks from a set. This takes a pass over all elements. */
  Tangent around(int[] set);

  /** Whether {@link #around} takes about as long as an algorithm's whole run. */
  default boolean costly() {
    return false;
  }

  /** A few elements that hold a fair set to refine; none if the algorithm is to see them all. */
  default int[] shortlist() {
    return new int[0];
  }

  /** A linear view of the function from one set. */
  interface Tangent {
    /** About what each element, member or not, is worth beside the set. */
    double[] worth();

    /** Elements that may replace a member well, though they are worth little beside it. */
    default int[] substitutes() {
      return new int[0];
    }

    /**
     * A value that no allowed set exceeds.
     *
     * @param attained the value of the best known set; the search may stop when it is near enough
     */
    double upperBound(LinearBounds allowed, double attained);
  }

  /** Bounds linear functions over the allowed sets. */
  interface LinearBounds {
    /** A sum of weights that no allowed set exceeds, found quickly. */
    double relaxed(double[] weights);

    /** The same, searching for a lower one, but for none below {@code enough}. */
    double searched(double[] weights, double enough);

    /** An allowed set with a high sum of weights. */
    int[] heavySet(double[] weights);

    /** Whether the bound is worth more than a moment's work. */
    boolean thorough();
  }

  /** An objective whose sets can also shrink. */
  interface Exchangeable extends Objective {
    @Override
    Exchanges empty();
  }

  /** A set that can grow and shrink. */
  interface Exchanges extends Gains {
    /** Removes a member. */
    void remove(int element);

    /**
     * Moves the elements that are worth evaluating in place of a removed one to the front of {@code
     * elements[0, count)}, which come most promising first, and returns their number.
     */
    default int narrow(int removed, int[] elements, int count) {
      return count;
    }

    /**
     * The first eligible element that would gain most in a member's place; -1 if none would gain
     * more than the member does.
     *
     * @param size the number of elements
     * @param eligible is false for every member
     */
    default int bestInPlaceOf(int member, int size, IntPredicate eligible) {
      remove(member);
      int best = -1;
      double most = gain(member);
      boolean cheap = cheapInBulk();
      for (int rival = 0; rival < size; rival++) {
        double gain = cheap || eligible.test(rival) ? gain(rival) : most;
        if (gain > most && eligible.test(rival)) {
          most = gain;
          best = rival;
        }
      }
      add(member);
      return best;
    }

    /** Roughly the nanoseconds that one gain takes, as a function of the problem alone. */
    long gainCost();
  }
}
