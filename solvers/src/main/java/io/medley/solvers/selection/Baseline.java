package io.medley.solvers.selection;

import io.medley.solvers.constraint.Tally;
import io.medley.solvers.objective.Elements;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;

/** The value of a random set that meets every control: what choosing at all is measured against. */
final class Baseline {
  private Baseline() {}

  static double value(SelectionTask task) {
    int[] set = draw(task);
    return task.objective().restrictedTo(set).of(Elements.all(set.length)).value();
  }

  /** Takes the pins and what the floors need, and then whatever fits, in a seeded random order. */
  private static int[] draw(SelectionTask task) {
    SplittableRandom random = new SplittableRandom(task.options().tuning().seed());
    int candidates = task.candidates().size();
    AllowedSets allowed = task.allowed();
    int[] core = allowed.core(() -> random.doubles(candidates).toArray());
    Tally tally = allowed.quotas().of(core);
    BitSet members = Elements.setOf(core);
    int[] set = Arrays.copyOf(core, allowed.quotas().rank());
    int size = core.length;
    int[] undrawn = Elements.all(candidates);
    for (int left = candidates; left > 0 && !tally.atSize(); left--) {
      int at = random.nextInt(left);
      int element = undrawn[at];
      undrawn[at] = undrawn[left - 1];
      if (!members.get(element) && tally.fits(element)) {
        tally.add(element);
        set[size++] = element;
      }
    }
    return Arrays.copyOf(set, size);
  }
}
