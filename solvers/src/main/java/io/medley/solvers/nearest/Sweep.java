package io.medley.solvers.nearest;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.objective.Top;
import java.util.BitSet;

/** One search as it goes through the blocks of an index, with the best that it has found. */
final class Sweep {
  private final Probe probe;
  private final float margin;
  private final BitSet allowed;
  private final boolean mostAreAllowed;
  private final VectorIndex.Bonus bonus;
  private final Top best;
  private final int[] disagreements = new int[WIDTH];

  /** The margin is a {@link Breadth}'s. */
  Sweep(
      Probe probe,
      float margin,
      BitSet allowed,
      boolean mostAreAllowed,
      VectorIndex.Bonus bonus,
      int count) {
    this.probe = probe;
    this.margin = margin;
    this.allowed = allowed;
    this.mostAreAllowed = mostAreAllowed;
    this.bonus = bonus;
    best = new Top(count, Double.NEGATIVE_INFINITY);
  }

  /** Offers what may be among the best of a block. Returns how many allowed items it read. */
  int read(CodeBlock block, float withCentre) {
    // Asking the filter about every lane costs as much as comparing them. Until there are enough
    // answers it is asked all the same, since a filter may rule out just the nearest cells.
    boolean askFirst = !mostAreAllowed || best.cutoff() == Double.NEGATIVE_INFINITY;
    long lanes = askFirst ? block.lanesIn(allowed) : -1L >>> (WIDTH - block.count());
    if (lanes == 0) {
      return 0;
    }
    block.countDisagreements(probe, disagreements);
    float least = (float) (best.cutoff() - bonus.most());
    for (long left = lanes; left != 0; left &= left - 1) {
      int lane = Long.numberOfTrailingZeros(left);
      float hoped = block.roughCosine(lane, probe, disagreements, withCentre, margin);
      if (hoped > least) {
        lookCloser(block, lane, hoped, withCentre);
      }
    }
    return Long.bitCount(lanes);
  }

  /** The slots found, best first. */
  int[] found() {
    return best.drain();
  }

  private void lookCloser(CodeBlock block, int lane, float hoped, float withCentre) {
    int slot = block.slot(lane);
    if (allowed.get(slot)) {
      double added = bonus.ofSlot().applyAsDouble(slot);
      if (hoped + added > best.cutoff()) {
        best.offer(slot, block.cosine(lane, probe, withCentre) + added);
      }
    }
  }
}
