package io.medley.solvers.algorithm;

import io.medley.solvers.algorithm.Oracles.GrowingSet;
import io.medley.solvers.threads.Cancellation;
import org.jspecify.annotations.Nullable;

/**
 * A growing set that is asked, position by position, whether a gain meets a threshold. When it is
 * lazy, a gain that was already below the threshold is not asked again, since it cannot have risen.
 */
final class ThresholdSet {
  static final double BELOW = Double.NEGATIVE_INFINITY;

  private final Oracles oracles;
  private final GrowingSet set;
  private final int[] elements;
  private final boolean lazy;

  /** Each position's last known gain, or {@link #BELOW} once it can never be added. */
  private final double[] bounds;

  /** The size of the set when each bound was worked out. */
  private final int[] freshAt;

  private final @Nullable ReadAhead ahead;

  ThresholdSet(Oracles oracles, Singletons singletons, boolean lazy) {
    this.oracles = oracles;
    this.set = oracles.newSet();
    this.elements = singletons.elements();
    this.lazy = lazy;
    this.bounds = singletons.gains().clone();
    this.freshAt = new int[elements.length];
    this.ahead = set.uncountedGains().batchSize() > 1 ? new ReadAhead(set, elements) : null;
  }

  GrowingSet set() {
    return set;
  }

  /** The position's gain if it fits and meets the threshold, and otherwise {@link #BELOW}. */
  double gainMeeting(int position, double threshold) {
    if (!worthAsking(position, threshold)) {
      return BELOW;
    }
    if (freshAt[position] != set.size()) {
      Cancellation.check();
      bounds[position] = set.fits(elements[position]) ? gainOf(position, threshold) : BELOW;
      freshAt[position] = set.size();
    } else if (!lazy) {
      // The published algorithms ask again here; the set is the same, and so is the answer.
      oracles.count(1, 1);
    }
    return bounds[position] >= threshold ? bounds[position] : BELOW;
  }

  /** The highest threshold at which a pass over this set would ask anything. */
  double ceiling() {
    double most = BELOW;
    if (!set.full()) {
      for (double bound : bounds) {
        most = bound > most ? bound : most;
      }
    }
    return lazy || most == BELOW ? most : Double.POSITIVE_INFINITY;
  }

  void add(int position) {
    set.add(elements[position]);
  }

  /** Never offers this position again. */
  void retire(int position) {
    bounds[position] = BELOW;
  }

  private boolean worthAsking(int position, double threshold) {
    return (lazy ? bounds[position] >= threshold : bounds[position] != BELOW) && !set.full();
  }

  /** Where batches pay, also works out the gains that this pass will ask next. */
  private double gainOf(int position, double threshold) {
    if (ahead == null) {
      return set.gain(elements[position]);
    }
    if (!ahead.knows(position)) {
      ahead.start();
      for (int next = position; next < elements.length && ahead.wantsMore(); next++) {
        if (worthAsking(next, threshold)
            && freshAt[next] != set.size()
            && set.uncountedRoom().fits(elements[next])) {
          ahead.include(next);
        }
      }
      ahead.finish();
    }
    oracles.count(1, 0);
    return ahead.gain(position);
  }
}
