package io.medley.solvers.nearest;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.objective.Top;
import java.util.function.IntPredicate;

/** One search as it goes through the blocks of an index, with the best that it has found. */
final class Sweep {

  private static final int SHORT_VECTOR = 64;

  private final Probe probe;
  private final IntPredicate allowed;
  private final double allowedShare;
  private final VectorIndex.Bonus bonus;
  private final Top best;
  private final float[] hoped = new float[WIDTH];

  /** Kept only so that the compiler does not drop the reads. */
  @SuppressWarnings("UnusedVariable")
  private int prefetched;

  Sweep(
      Probe probe, IntPredicate allowed, double allowedShare, VectorIndex.Bonus bonus, int count) {
    this.probe = probe;
    this.allowed = allowed;
    this.allowedShare = allowedShare;
    this.bonus = bonus;
    best = new Top(count, Double.NEGATIVE_INFINITY);
  }

  /** Offers what may be among the best of a cell. Returns about how many allowed items it read. */
  double read(CodeBlock[] cell, float withCentre) {
    boolean mostBlocksAreNeeded = allowedShare * WIDTH > 1;
    for (int b = 0; b < cell.length && mostBlocksAreNeeded; b++) {
      prefetched |= cell[b].prefetch();
    }
    double read = 0;
    for (CodeBlock block : cell) {
      read += read(block, withCentre);
    }
    return read;
  }

  private double read(CodeBlock block, float withCentre) {
    // Asking the filter about every lane costs more than comparing them. Until there are enough
    // answers it is asked all the same, since a filter may rule out just the nearest cells.
    boolean askFirst =
        allowedShare < VectorIndex.WIDE_FILTER || best.cutoff() == Double.NEGATIVE_INFINITY;
    long lanes = askFirst ? block.lanesIn(allowed) : -1L >>> (WIDTH - block.count());
    float least = (float) (best.cutoff() - bonus.most());
    if (lanes != 0 && block.roughCosines(probe, withCentre, least, hoped)) {
      for (long left = lanes; left != 0; left &= left - 1) {
        int lane = Long.numberOfTrailingZeros(left);
        if (hoped[lane] > least) {
          lookCloser(block, lane, withCentre);
        }
      }
    }
    return Long.bitCount(lanes) * (askFirst ? 1 : allowedShare);
  }

  /** The slots found, best first. */
  int[] found() {
    return best.drain();
  }

  private void lookCloser(CodeBlock block, int lane, float withCentre) {
    // A short vector is at hand sooner than the filter's answer, which misses the cache.
    if (probe.rounded.length <= SHORT_VECTOR
        && block.cosine(lane, probe, withCentre) + bonus.most() <= best.cutoff()) {
      return;
    }
    int slot = block.slot(lane);
    if (allowed.test(slot)) {
      double added = bonus.ofSlot().applyAsDouble(slot);
      if (hoped[lane] + added > best.cutoff()) {
        best.offer(slot, block.cosine(lane, probe, withCentre) + added);
      }
    }
  }
}
