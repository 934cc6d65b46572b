package io.medley.solvers.catalog;

import io.medley.solvers.similarity.Block;
import java.util.BitSet;

/**
 * How the vectors of one snapshot differ from those of another, earlier or later.
 *
 * @param left the slots, before, of vectors that have left the audience
 * @param joined the slots, after, of vectors that have joined it
 * @param rewritten the slots, after, that hold a vector which they did not hold before
 */
record VectorChanges(Audience before, Audience after, int[] left, int[] joined, int[] rewritten) {

  static VectorChanges between(Audience before, Audience after) {
    Slots old = before.slots();
    Slots now = after.slots();
    BitSet differing = old.differingVectors(now);
    BitSet stayed = (BitSet) before.members().clone();
    stayed.and(after.members());
    boolean ownAudiences = before.source() == old && after.source() == now;
    stayed.andNot(ownAudiences ? differing : before.source().differingVectors(after.source()));
    return new VectorChanges(
        before,
        after,
        without(before.members(), stayed),
        without(after.members(), stayed),
        differing.get(0, now.size()).stream().toArray());
  }

  Block[] leftVectors() {
    return Block.pack(before.source().blocks(), left);
  }

  Block[] joinedVectors() {
    return Block.pack(after.source().blocks(), joined);
  }

  private static int[] without(BitSet slots, BitSet others) {
    BitSet rest = (BitSet) slots.clone();
    rest.andNot(others);
    return rest.stream().toArray();
  }

  /** Whether vectors from before can be compared with those from after. */
  boolean sameDimension() {
    return before.slots().dimension() == after.slots().dimension();
  }
}
