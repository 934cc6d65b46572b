package io.medley.solvers.refinement;

import io.medley.solvers.constraint.Tally;
import java.util.BitSet;

/**
 * Builds a heavy set one element at a time. The linear program knows nothing of conflicts between
 * pairs, so where there are any, its own set may lose most of its members to them.
 */
final class GreedyPacking {
  private GreedyPacking() {}

  /** The pins, then the elements that help the most floors, then the heaviest that still fit. */
  static int[] of(IntegerProgram program, WorkCounter work) {
    BitSet members = (BitSet) program.pins().clone();
    Tally tally = program.quotas().of(members.stream().toArray());
    for (int next = next(program, tally, members);
        next >= 0;
        next = next(program, tally, members)) {
      work.spend(program.weights().length);
      tally.add(next);
      members.set(next);
    }
    return members.stream().toArray();
  }

  private static int next(IntegerProgram program, Tally tally, BitSet members) {
    double[] weights = program.weights();
    boolean floors = tally.missing() > 0;
    int best = -1;
    double most = 0;
    for (int element = 0; element < weights.length; element++) {
      double score =
          weights[element] + (floors ? program.floorPenalty() * tally.helps(element) : 0);
      if (score > most && !members.get(element) && tally.fits(element)) {
        most = score;
        best = element;
      }
    }
    return best;
  }
}
