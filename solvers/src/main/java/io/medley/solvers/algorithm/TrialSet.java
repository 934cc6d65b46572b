package io.medley.solvers.algorithm;

import io.medley.solvers.objective.Objective;
import io.medley.solvers.threads.Cancellation;
import java.util.Arrays;

/** A set to ask "what if" of. Sets only grow, so it starts afresh when it cannot be extended. */
final class TrialSet {
  private final Objective objective;
  private Objective.Gains gains;
  private int[] members = {};

  TrialSet(Objective objective) {
    this.objective = objective;
    this.gains = objective.empty();
  }

  /** A set of both lists' elements, valid until the next call. The caller counts its queries. */
  Objective.Gains holding(int[] first, int[] second) {
    int[] wanted = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, wanted, first.length, second.length);
    int held = members.length;
    if (held > wanted.length || !Arrays.equals(members, 0, held, wanted, 0, held)) {
      gains = objective.empty();
      held = 0;
    }
    for (int i = held; i < wanted.length; i++) {
      Cancellation.check();
      gains.add(wanted[i]);
    }
    members = wanted;
    return gains;
  }
}
