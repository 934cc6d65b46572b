package io.medley.solvers.personal;

import io.medley.solvers.objective.Top;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** A few sums for each of the items that one query reaches. All other items' sums are 0. */
final class SparseSums {
  private final int width;

  /** Where each item's sums start. Items not reached share the zeros at the front. */
  private final int[] starts;

  private final int[] reached;
  private final float[] sums;
  private int count;

  /** Room for {@code width} sums each, for at most {@code most} of a catalogue's items. */
  SparseSums(int catalogSize, int most, int width) {
    this.width = width;
    starts = new int[catalogSize];
    reached = new int[Math.min(catalogSize, most)];
    sums = new float[(reached.length + 1) * width];
  }

  void add(int item, int which, float amount) {
    if (starts[item] == 0) {
      reached[count++] = item;
      starts[item] = count * width;
    }
    sums[starts[item] + which] += amount;
  }

  float get(int item, int which) {
    return sums[starts[item] + which];
  }

  /** The allowed items with the highest scores above 0; among equals, those reached first. */
  int[] best(Query query, int most, IntToDoubleFunction score) {
    Top best = new Top(Math.min(most, count), 0);
    for (int i = 0; i < count; i++) {
      if (!query.excluded().get(reached[i])) {
        best.offer(i, score.applyAsDouble(reached[i]));
      }
    }
    return Arrays.stream(best.drain()).map(i -> reached[i]).toArray();
  }
}
