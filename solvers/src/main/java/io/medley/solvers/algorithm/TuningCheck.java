package io.medley.solvers.algorithm;

import io.medley.solvers.InvalidValueException;

/** Refuses the settings that one algorithm cannot run with, or would ignore. */
record TuningCheck(String algorithm, Tuning tuning) {
  /** The number of thresholds grows as 1/ε. */
  private static final double LEAST_THRESHOLD_EPSILON = 0.001;

  /** The number of batches grows as 1/p. */
  private static final double LEAST_BATCH_PROBABILITY = 0.01;

  /** An exact algorithm runs at epsilon 0. The default passes too, as nobody asked for it. */
  TuningCheck exact() {
    double epsilon = tuning.epsilon();
    return require(
        epsilon == 0 || epsilon == Tuning.DEFAULT.epsilon(),
        "is exact and takes no epsilon; leave it out");
  }

  TuningCheck thresholds() {
    return require(
        tuning.epsilon() >= LEAST_THRESHOLD_EPSILON,
        "lowers a threshold by epsilon at each step, so epsilon must be at least "
            + LEAST_THRESHOLD_EPSILON
            + ", not "
            + tuning.epsilon());
  }

  TuningCheck batches() {
    Double probability = tuning.keepProbability();
    return require(
        probability == null || probability >= LEAST_BATCH_PROBABILITY,
        "needs a keepProbability of at least " + LEAST_BATCH_PROBABILITY + ", not " + probability);
  }

  TuningCheck fixedSets() {
    return require(tuning.sets() == null, "has a fixed number of sets; leave sets out");
  }

  TuningCheck fixedProbability() {
    return require(tuning.keepProbability() == null, "takes no keepProbability; leave it out");
  }

  private TuningCheck require(boolean holds, String otherwise) {
    if (!holds) {
      throw new InvalidValueException(
          "algorithm",
          InvalidValueException.Kind.CONFLICT,
          "algorithm '" + algorithm + "' " + otherwise);
    }
    return this;
  }
}
