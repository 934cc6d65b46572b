package io.medley.solvers.catalog;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.similarity.Block;
import java.util.stream.IntStream;

/**
 * How the vectors of one snapshot differ from those of another, earlier or later.
 *
 * @param left the slots, before, of vectors that have left the audience
 * @param joined the slots, after, of vectors that have joined it
 * @param rewritten the slots, after, that hold a vector which they did not hold before
 */
record Change(Audience before, Audience after, int[] left, int[] joined, int[] rewritten) {

  static Change between(Audience before, Audience after) {
    IntStream.Builder left = IntStream.builder();
    IntStream.Builder joined = IntStream.builder();
    IntStream.Builder rewritten = IntStream.builder();
    Slots old = before.slots();
    Slots now = after.slots();
    for (int slot = 0; slot < Math.max(old.size(), now.size()); slot++) {
      if (before.threshold() == after.threshold() && old.sharesPage(now, slot)) {
        slot += WIDTH - 1;
        continue;
      }
      boolean same = old.sameVector(now, slot);
      boolean was = before.holds(slot);
      boolean is = after.holds(slot);
      if (was && !(same && is)) {
        left.add(slot);
      }
      if (is && !(same && was)) {
        joined.add(slot);
      }
      if (!same && slot < now.size()) {
        rewritten.add(slot);
      }
    }
    return new Change(
        before,
        after,
        left.build().toArray(),
        joined.build().toArray(),
        rewritten.build().toArray());
  }

  Block[] leftVectors() {
    return Block.pack(before.slots().blocks(), left);
  }

  Block[] joinedVectors() {
    return Block.pack(after.slots().blocks(), joined);
  }

  /** Whether vectors from before can be compared with those from after. */
  boolean sameDimension() {
    return before.slots().dimension() == after.slots().dimension();
  }
}
