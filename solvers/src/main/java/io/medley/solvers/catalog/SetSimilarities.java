package io.medley.solvers.catalog;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Comparisons;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How near one set is to each item, in fixed point and by slot. After a small change a feed most
 * often chooses the same set again, and then only the changed blocks are compared with it.
 *
 * @param sums each item's sum of similarities to the members
 * @param maxima each item's similarity to its nearest member
 */
record SetSimilarities(Block[] members, Block[] blocks, long[] sums, int[] maxima) {

  /** Measures the set, taking what still holds from an earlier measurement. */
  static SetSimilarities of(
      Comparisons comparisons, Block[] members, Block[] blocks, @Nullable SetSimilarities earlier) {
    SetSimilarities old =
        earlier != null && earlier.measures(members)
            ? earlier
            : new SetSimilarities(members, new Block[0], new long[0], new int[0]);
    if (old.blocks == blocks) {
      return old;
    }
    int[] changed =
        IntStream.range(0, blocks.length)
            .filter(b -> b >= old.blocks.length || old.blocks[b] != blocks[b])
            .toArray();
    long[] newSums = new long[changed.length * WIDTH];
    int[] newMaxima = new int[newSums.length];
    comparisons.sumsAndMaxima(
        members,
        Arrays.stream(changed).mapToObj(b -> blocks[b]).toArray(Block[]::new),
        newSums,
        newMaxima);
    SetSimilarities measured =
        new SetSimilarities(
            members,
            blocks,
            Arrays.copyOf(old.sums, blocks.length * WIDTH),
            Arrays.copyOf(old.maxima, blocks.length * WIDTH));
    for (int i = 0; i < changed.length; i++) {
      System.arraycopy(newSums, i * WIDTH, measured.sums, changed[i] * WIDTH, WIDTH);
      System.arraycopy(newMaxima, i * WIDTH, measured.maxima, changed[i] * WIDTH, WIDTH);
    }
    return measured;
  }

  /** The memory that it may keep alive; at least 1. */
  long bytes() {
    return 1
        + (long) sums.length * (blocks.length == 0 ? 0 : blocks[0].dimension() + 3) * Float.BYTES;
  }

  private boolean measures(Block[] others) {
    return members.length == others.length
        && IntStream.range(0, members.length).allMatch(b -> members[b].sameVectors(others[b]));
  }
}
