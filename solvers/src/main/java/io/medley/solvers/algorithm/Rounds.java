package io.medley.solvers.algorithm;

import io.medley.solvers.constraint.Constraint;
import io.medley.solvers.objective.Objective;
import io.medley.solvers.threads.Cancellation;
import java.util.stream.IntStream;

/** Makes independent queries in parallel, on the common pool, and counts the rounds of gains. */
final class Rounds {
  /** Queries between two looks at whether the calling thread is interrupted. */
  private static final int SLAB = 8_192;

  private static final int CHUNKS = 2 * Runtime.getRuntime().availableProcessors();
  private static final int FITS_GRAIN = 1_024;
  private static final int GAINS_GRAIN = 16;

  private final Oracles oracles;
  private long count;

  Rounds(Oracles oracles) {
    this.oracles = oracles;
  }

  /** The rounds of value queries so far. */
  long count() {
    return count;
  }

  /** The elements that are allowed alone and have a positive gain, in one round. */
  Singletons singletons() {
    Problem problem = oracles.problem();
    int[] allowed =
        fitting(problem.constraint().empty(), IntStream.range(0, problem.size()).toArray());
    return Singletons.positive(allowed, gains(problem.objective().empty(), allowed));
  }

  /** Those of the elements that each fit alone, in the same order. */
  int[] fitting(Constraint.Room room, int[] elements) {
    boolean[] fits = new boolean[elements.length];
    inParallel(
        elements.length,
        FITS_GRAIN,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            fits[i] = room.fits(elements[i]);
          }
        });
    oracles.count(0, elements.length);
    return IntStream.range(0, fits.length).filter(i -> fits[i]).map(i -> elements[i]).toArray();
  }

  /** The gain of each element, in one round. */
  double[] gains(Objective.Gains set, int[] elements) {
    double[] gains = new double[elements.length];
    inParallel(
        elements.length,
        Math.max(GAINS_GRAIN, set.batchSize()),
        (from, to) -> set.gains(elements, from, to, gains));
    oracles.count(elements.length, 0);
    count += elements.length > 0 ? 1 : 0;
    return gains;
  }

  private static void inParallel(int total, int grain, Range work) {
    for (int slab = 0; slab < total; slab += SLAB) {
      Cancellation.check();
      int start = slab;
      int end = Math.min(total, slab + SLAB);
      int chunk = Math.max(grain, (end - start + CHUNKS - 1) / CHUNKS);
      IntStream.range(0, (end - start + chunk - 1) / chunk)
          .parallel()
          .forEach(i -> work.run(start + i * chunk, Math.min(end, start + (i + 1) * chunk)));
    }
  }

  private interface Range {
    void run(int from, int to);
  }
}
