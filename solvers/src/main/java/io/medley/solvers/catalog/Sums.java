package io.medley.solvers.catalog;

import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Comparisons;
import java.util.Arrays;

/**
 * Each item's sum of similarities to the audience.
 *
 * @param bySlot in fixed point, so that removing an item undoes its addition exactly
 */
record Sums(Audience audience, long[] bySlot) {

  static Sums of(Audience audience, Comparisons comparisons) {
    Block[] blocks = audience.slots().blocks();
    return new Sums(
        audience,
        audience.whole()
            ? comparisons.mutualSums(blocks)
            : comparisons.sums(blocks, audience.blocks()));
  }

  /** The sums of another snapshot: by the difference, unless starting afresh is less work. */
  Sums advance(Audience target, Comparisons comparisons) {
    VectorChanges change = VectorChanges.between(audience, target);
    Block[] blocks = target.slots().blocks();
    long items = target.slots().size();
    long byDifference =
        (change.left().length + change.joined().length) * items
            + (long) change.rewritten().length * target.size();
    long afresh = items * target.size() / (target.whole() ? 2 : 1);
    if (!change.sameDimension() || byDifference >= afresh) {
      return of(target, comparisons);
    }
    long[] sums = Arrays.copyOf(bySlot, blocks.length * Block.WIDTH);
    comparisons.addSums(change.leftVectors(), blocks, -1, sums);
    comparisons.addSums(change.joinedVectors(), blocks, 1, sums);
    long[] own = comparisons.sums(Block.pack(blocks, change.rewritten()), target.blocks());
    for (int i = 0; i < change.rewritten().length; i++) {
      sums[change.rewritten()[i]] = own[i];
    }
    return new Sums(target, sums);
  }
}
