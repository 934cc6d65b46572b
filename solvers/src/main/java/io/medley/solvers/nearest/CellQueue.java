package io.medley.solvers.nearest;

import io.medley.solvers.objective.Top;

/** The cells, nearest first. Most searches want only the first few, so it sorts as it goes. */
final class CellQueue {
  private static final int SORTED_AT_FIRST = 32;

  private final double[] nearness;
  private int[] sorted = {};
  private int taken;

  CellQueue(float[] dots) {
    nearness = new double[dots.length];
    for (int cell = 0; cell < dots.length; cell++) {
      nearness[cell] = dots[cell];
    }
  }

  boolean hasNext() {
    return taken < nearness.length;
  }

  int next() {
    if (taken == sorted.length) {
      sorted = Top.of(nearness, Math.max(SORTED_AT_FIRST, 4 * taken));
    }
    return sorted[taken++];
  }
}
