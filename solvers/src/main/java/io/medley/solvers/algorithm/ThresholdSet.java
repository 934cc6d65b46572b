package io.medley.solvers.algorithm;

import io.medley.solvers.algorithm.Oracles.GrowingSet;
import java.util.HashMap;
import java.util.Map;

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

  private final Map<Integer, Double> readAhead = new HashMap<>();
  private int readAheadSize = LazyCandidates.FIRST_READ_AHEAD;

  ThresholdSet(Oracles oracles, Singletons singletons, boolean lazy) {
    this.oracles = oracles;
    this.set = oracles.newSet();
    this.elements = singletons.elements();
    this.lazy = lazy;
    this.bounds = singletons.gains().clone();
    this.freshAt = new int[elements.length];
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
    readAhead.clear();
    readAheadSize = LazyCandidates.FIRST_READ_AHEAD;
  }

  /** Never offers this position again. */
  void retire(int position) {
    bounds[position] = BELOW;
  }

  private boolean worthAsking(int position, double threshold) {
    return (lazy ? bounds[position] >= threshold : bounds[position] != BELOW) && !set.full();
  }

  private double gainOf(int position, double threshold) {
    int batchSize = set.uncountedGains().batchSize();
    if (batchSize == 1) {
      return set.gain(elements[position]);
    }
    if (!readAhead.containsKey(position)) {
      readAhead(position, threshold, Math.min(readAheadSize, batchSize));
      readAheadSize = Math.min(2 * readAheadSize, batchSize);
    }
    oracles.count(1, 0);
    return readAhead.getOrDefault(position, BELOW);
  }

  /** Works out the gains that this pass will ask next, unless the set grows first. */
  private void readAhead(int from, double threshold, int most) {
    int[] positions = new int[most];
    int[] batch = new int[most];
    int count = 0;
    for (int position = from; position < elements.length && count < most; position++) {
      if (worthAsking(position, threshold)
          && freshAt[position] != set.size()
          && set.uncountedRoom().fits(elements[position])) {
        positions[count] = position;
        batch[count++] = elements[position];
      }
    }
    double[] gains = new double[count];
    set.uncountedGains().gains(batch, 0, count, gains);
    for (int i = 0; i < count; i++) {
      readAhead.put(positions[i], gains[i]);
    }
  }
}
