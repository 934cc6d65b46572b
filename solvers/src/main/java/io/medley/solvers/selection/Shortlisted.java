package io.medley.solvers.selection;

import io.medley.solvers.algorithm.Algorithm;
import io.medley.solvers.algorithm.Outcome;
import io.medley.solvers.algorithm.Problem;
import io.medley.solvers.constraint.Constraint;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Refinable;
import java.util.Arrays;

/** Runs an algorithm on some of a problem's elements. */
final class Shortlisted {
  private Shortlisted() {}

  /** Finds what to add, of the listed elements, to those that are already chosen. */
  static Outcome solve(
      Algorithm algorithm, Problem whole, Refinable objective, int[] listed, int[] chosen) {
    int[] elements = Elements.union(listed, chosen);
    Arrays.sort(elements);
    Problem part =
        new Problem(
            objective.restrictedTo(elements),
            new Part(whole.constraint(), elements),
            position -> whole.keys().applyAsLong(elements[position]));
    int[] positions = new int[chosen.length];
    Arrays.setAll(positions, i -> Arrays.binarySearch(elements, chosen[i]));
    Outcome found = algorithm.solve(RemainingProblem.of(part, positions));
    return new Outcome(
        Elements.at(elements, found.elements()),
        found.value(),
        found.valueQueries(),
        found.independenceQueries(),
        found.rounds(),
        found.guarantee());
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
