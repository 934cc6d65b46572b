package io.medley.solvers.algorithm;

import io.medley.solvers.algorithm.Oracles.GrowingSet;

/**
 * One growing set and the elements that it may still take. Elements are named by their position in
 * the {@link Singletons}.
 */
interface CandidateList {
  int NONE = -1;

  GrowingSet set();

  /** The position to take next, which fits and has a positive gain; or {@link #NONE}. */
  int best();

  /** The gain of {@link #best}. */
  double bestGain();

  /** Adds {@link #best} to the set. */
  void takeBest();

  /** Never offers this position again. */
  void retire(int position);
}
