package io.medley.solvers.objective;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Candidates;
import java.util.BitSet;

/** The candidates that fix an objective's scale, though few of them would be chosen. */
@Internal
public final class Landmarks {
  private Landmarks() {}

  /** So many with the smallest id hashes, which stay the same as other candidates come and go. */
  public static int[] sample(Candidates candidates, int most) {
    return sample(candidates, new BitSet(), most);
  }

  /** The same, leaving some out. */
  static int[] sample(Candidates candidates, BitSet leftOut, int most) {
    Top smallestHashes = new Top(most, Double.NEGATIVE_INFINITY);
    for (int element = 0; element < candidates.size(); element++) {
      if (!leftOut.get(element)) {
        smallestHashes.offer(element, (double) -candidates.hash(element));
      }
    }
    return smallestHashes.drain();
  }

  /** The most and the least relevant ones, and the sample that spacing is measured on. */
  public static int[] of(Candidates candidates) {
    return Calibration.pool(Relevance.of(candidates), Calibration.sample(candidates));
  }
}
