package io.medley.solvers;

import io.medley.solvers.algorithm.Problem;
import io.medley.solvers.constraint.Constraint;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Refinable;
import java.util.Arrays;

/**
 * A problem on some of its elements, numbered from 0.
 *
 * @param elements those elements, in rising order
 */
record Shortlisted(Problem problem, int[] elements) {
  /** The problem on the listed elements and those that are already chosen. */
  static Shortlisted of(Problem whole, Refinable objective, int[] listed, int[] chosen) {
    int[] elements = Elements.union(listed, chosen);
    Arrays.sort(elements);
    Problem part =
        new Problem(
            objective.restrictedTo(elements),
            new Part(whole.constraint(), elements),
            position -> whole.keys().applyAsLong(elements[position]));
    int[] positions = Arrays.stream(chosen).map(e -> Arrays.binarySearch(elements, e)).toArray();
    return new Shortlisted(RemainingProblem.of(part, positions), elements);
  }

  private record Part(Constraint whole, int[] elements) implements Constraint {
    @Override
    public Room empty() {
      Room room = whole.empty();
      return new Room() {
        @Override
        public boolean fits(int position) {
          return room.fits(elements[position]);
        }

        @Override
        public void add(int position) {
          room.add(elements[position]);
        }
      };
    }

    @Override
    public int k() {
      return whole.k();
    }

    @Override
    public int rank() {
      return whole.rank();
    }
  }
}
