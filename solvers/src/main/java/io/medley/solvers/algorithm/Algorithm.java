package io.medley.solvers.algorithm;

/** Maximises any objective under any constraint. The same problem always gets the same answer. */
public interface Algorithm {

  /** Finds an allowed set of high value. Safe to call from several threads on separate problems. */
  Outcome solve(Problem problem);
}
