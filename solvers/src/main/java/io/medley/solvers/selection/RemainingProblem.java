package io.medley.solvers.selection;

import io.medley.solvers.algorithm.Problem;
import io.medley.solvers.constraint.Constraint;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Objective;
import java.util.BitSet;

/** The problem of what to add to some elements that are already chosen, for any algorithm. */
final class RemainingProblem {
  private RemainingProblem() {}

  /** A set's value includes the chosen elements', and they do not fit a second time. */
  static Problem of(Problem whole, int[] chosen) {
    if (chosen.length == 0) {
      return whole;
    }
    return new Problem(
        new Rest(whole.objective(), chosen),
        new RoomLeft(whole.constraint(), chosen, Elements.setOf(chosen)),
        whole.keys());
  }

  private record Rest(Objective whole, int[] chosen) implements Objective {
    @Override
    public int size() {
      return whole.size();
    }

    @Override
    public Gains empty() {
      return whole.of(chosen);
    }
  }

  private record RoomLeft(Constraint whole, int[] chosen, BitSet taken) implements Constraint {
    @Override
    public Room empty() {
      Room room = whole.of(chosen);
      return new Room() {
        @Override
        public boolean fits(int element) {
          return !taken.get(element) && room.fits(element);
        }

        @Override
        public void add(int element) {
          room.add(element);
        }
      };
    }

    @Override
    public int k() {
      return whole.k();
    }

    @Override
    public int rank() {
      return whole.rank() - chosen.length;
    }
  }
}
