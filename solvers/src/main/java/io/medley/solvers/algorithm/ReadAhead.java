package io.medley.solvers.algorithm;

import io.medley.solvers.algorithm.Oracles.GrowingSet;

/**
 * Gains that were worked out in a batch before they were asked for. They last until the set grows,
 * and count as queries only when the caller uses them.
 */
final class ReadAhead {
  private static final int FIRST_BATCH = 4;

  private final GrowingSet set;
  private final int[] elements;
  private final double[] gains;

  /** One more than the size of the set when each gain was worked out. */
  private final int[] knownAt;

  private final int[] batchPositions;
  private final int[] batchElements;
  private final double[] batchGains;
  private int count;
  private int wanted;
  private int wantedAt = -1;

  ReadAhead(GrowingSet set, int[] elements) {
    int most = Math.min(set.uncountedGains().batchSize(), elements.length);
    this.set = set;
    this.elements = elements;
    gains = new double[elements.length];
    knownAt = new int[elements.length];
    batchPositions = new int[most];
    batchElements = new int[most];
    batchGains = new double[most];
  }

  boolean knows(int position) {
    return knownAt[position] == set.size() + 1;
  }

  double gain(int position) {
    return gains[position];
  }

  /** Starts a batch. Batches double while the set stays the same, so little work is wasted. */
  void start() {
    wanted = Math.min(wantedAt == set.size() ? 2 * wanted : FIRST_BATCH, batchPositions.length);
    wantedAt = set.size();
    count = 0;
  }

  int wanted() {
    return wanted;
  }

  boolean wantsMore() {
    return count < wanted;
  }

  void include(int position) {
    batchPositions[count] = position;
    batchElements[count++] = elements[position];
  }

  /** Works out the gains of the batch. */
  void finish() {
    set.uncountedGains().gains(batchElements, 0, count, batchGains);
    for (int i = 0; i < count; i++) {
      gains[batchPositions[i]] = batchGains[i];
      knownAt[batchPositions[i]] = set.size() + 1;
    }
  }
}
