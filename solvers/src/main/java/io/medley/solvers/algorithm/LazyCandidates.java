package io.medley.solvers.algorithm;

import io.medley.solvers.algorithm.Oracles.GrowingSet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Candidates under their last known gains: one list of the paper's Choose. The best is within a
 * slack of the true best.
 */
final class LazyCandidates implements Candidates {
  static final int FIRST_READ_AHEAD = 4;

  private final Oracles oracles;
  private final GrowingSet set;
  private final int[] elements;
  private final GainQueue queue;
  private final double slack;
  private final int mostUpdates;

  /** The size of the set when each weight was worked out. */
  private final int[] freshAt;

  private final int[] updates;
  private final Map<Integer, Double> readAhead = new HashMap<>();
  private int readAheadSize = FIRST_READ_AHEAD;
  private int best = NONE;

  /**
   * Starts a new set. A re-evaluated element is taken if it kept {@code 1 / (1 + epsilon)} of its
   * weight; after {@code mostUpdates} larger falls it is too small to matter, and is dropped.
   */
  LazyCandidates(
      Oracles oracles, Singletons singletons, GainQueue queue, double epsilon, int mostUpdates) {
    this.oracles = oracles;
    this.set = oracles.newSet();
    this.elements = singletons.elements();
    this.queue = queue;
    this.slack = 1 + epsilon;
    this.mostUpdates = mostUpdates;
    this.freshAt = new int[elements.length];
    this.updates = new int[elements.length];
  }

  /** Starts a new set whose every pick is exactly the best. */
  static LazyCandidates exact(Oracles oracles, Singletons singletons) {
    return new LazyCandidates(
        oracles, singletons, new GainQueue(singletons.gains()), 0, Integer.MAX_VALUE);
  }

  @Override
  public GrowingSet set() {
    return set;
  }

  @Override
  public int best() {
    while (best == NONE && !set.full() && queue.top() != NONE) {
      Cancellation.check();
      int top = queue.top();
      if (freshAt[top] == set.size() || refresh(top)) {
        best = top;
      }
    }
    return best;
  }

  @Override
  public double bestGain() {
    return queue.weight(best);
  }

  @Override
  public void takeBest() {
    set.add(elements[best]);
    readAhead.clear();
    readAheadSize = FIRST_READ_AHEAD;
    retire(best);
  }

  @Override
  public void retire(int position) {
    queue.remove(position);
    if (best == position) {
      best = NONE;
    }
  }

  /** Brings a weight up to date, and says whether it fell little enough to take at once. */
  private boolean refresh(int position) {
    if (!set.fits(elements[position])) {
      queue.remove(position);
      return false;
    }
    double old = queue.weight(position);
    double gain = gainOf(position);
    // With no slack, the queue decides even for an unchanged gain, so that ties keep their order.
    boolean closeEnough = slack > 1 && gain * slack >= old;
    freshAt[position] = set.size();
    if (gain > 0 && (closeEnough || ++updates[position] <= mostUpdates)) {
      queue.set(position, gain);
      return closeEnough;
    }
    queue.remove(position);
    return false;
  }

  private double gainOf(int position) {
    int batchSize = set.uncountedGains().batchSize();
    if (batchSize == 1) {
      return set.gain(elements[position]);
    }
    if (!readAhead.containsKey(position)) {
      readAhead(Math.min(readAheadSize, batchSize));
      readAheadSize = Math.min(2 * readAheadSize, batchSize);
    }
    oracles.count(1, 0);
    return readAhead.getOrDefault(position, 0.0);
  }

  /** Works out the gains that are next in line, up to the first that is already fresh. */
  private void readAhead(int most) {
    int[] positions = new int[most];
    double[] weights = new double[most];
    int count = 0;
    for (int top = queue.top();
        count < most && top != NONE && freshAt[top] != set.size();
        top = queue.top()) {
      if (count == 0 || set.uncountedRoom().fits(elements[top])) {
        positions[count] = top;
        weights[count++] = queue.weight(top);
      } else {
        oracles.count(0, 1);
      }
      queue.remove(top);
    }
    int[] batch = Arrays.stream(positions, 0, count).map(position -> elements[position]).toArray();
    double[] gains = new double[count];
    set.uncountedGains().gains(batch, 0, count, gains);
    for (int i = 0; i < count; i++) {
      queue.set(positions[i], weights[i]);
      readAhead.put(positions[i], gains[i]);
    }
  }
}
