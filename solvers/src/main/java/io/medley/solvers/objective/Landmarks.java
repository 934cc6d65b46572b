package io.medley.solvers.objective;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Candidates;

/** The candidates that fix an objective's scale, though few of them would be chosen. */
@Internal
public final class Landmarks {
  private Landmarks() {}

  /** The most and the least relevant ones, and the sample that spacing is measured on. */
  public static int[] of(Candidates candidates) {
    return Calibration.pool(Relevance.of(candidates), Calibration.sample(candidates));
  }
}
