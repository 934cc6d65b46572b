package io.medley.solvers.refinement;

import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Top;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Solves a program's linear relaxation by column generation: prices come from a few elements, and
 * the elements that would profit at those prices join them, until none would.
 */
final class Pricing {
  private static final int MOST_ROUNDS = 40;
  private static final long MOST_WORK = 100_000_000;

  private Pricing() {}

  /** Prices the program, starting from an allowed set, which is also the set to beat. */
  static LinearResult solve(IntegerProgram program, int[] known, WorkCounter work) {
    long stop = work.spent() + MOST_WORK;
    int batch = 2 * program.quotas().rank() + 32;
    int[] columns = Elements.union(Top.of(program.weights(), batch), known);
    columns = Arrays.stream(columns).filter(e -> Double.isFinite(program.weights()[e])).toArray();
    for (int round = 1; ; round++) {
      Relaxation relaxation = new Relaxation(program, columns, work);
      relaxation.solve();
      Prices prices = relaxation.prices();
      double[] surpluses = prices.surpluses(program);
      work.spend(3L * surpluses.length);

      BitSet inside = Elements.setOf(columns);
      Top profitable = new Top(Math.min(surpluses.length, 2 * batch), 1e-8 * program.unit());
      double bound = relaxation.bound(prices);
      for (int element = 0; element < surpluses.length; element++) {
        if (surpluses[element] > 0 && !inside.get(element)) {
          bound += surpluses[element];
          profitable.offer(element, surpluses[element]);
        }
      }
      int[] joining = bestOfEachKind(program, profitable.drain());
      if (joining.length == 0 || round == MOST_ROUNDS || work.spent() > stop) {
        int[] best = program.better(known, relaxation.rounded());
        if (program.quotas().hasConflicts()) {
          best = program.better(best, GreedyPacking.of(program, work));
        }
        return new LinearResult(best, bound, surpluses);
      }
      columns = Elements.union(columns, joining);
    }
  }

  /** Drops from a list, which comes best first, the elements that enough of their kind outdo. */
  static int[] bestOfEachKind(IntegerProgram program, int[] elements) {
    int[] seen = new int[program.quotas().kinds()];
    int[] kept = new int[elements.length];
    int count = 0;
    for (int element : elements) {
      int kind = program.quotas().kindOf(element);
      if (seen[kind]++ < program.mostOfKind(kind)) {
        kept[count++] = element;
      }
    }
    return Arrays.copyOf(kept, count);
  }
}
