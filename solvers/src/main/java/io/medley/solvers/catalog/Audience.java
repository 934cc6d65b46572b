package io.medley.solvers.catalog;

import io.medley.solvers.similarity.Block;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The items that sums over "all items" run over: those whose id hash is at most the threshold. In a
 * large catalogue that is a sample of fixed size, which does not depend on the order of arrival.
 */
record Audience(Slots slots, long threshold, int size, Block[] blocks) {

  static Audience of(Slots slots, int limit) {
    if (slots.size() <= limit) {
      return new Audience(slots, Long.MAX_VALUE, slots.size(), slots.blocks());
    }
    // Hashes are uniform, so only those below a generous guess need sorting.
    int[] near = new int[0];
    for (double share = (1.05 * limit + 64) / slots.size(); near.length < limit; share *= 2) {
      long guess = (long) (share * Long.MAX_VALUE);
      near = IntStream.range(0, slots.size()).filter(s -> slots.entry(s).hash() <= guess).toArray();
    }
    long[] hashes = Arrays.stream(near).mapToLong(slot -> slots.entry(slot).hash()).toArray();
    Arrays.sort(hashes);
    long threshold = hashes[limit - 1];
    int[] members = Arrays.stream(near).filter(s -> slots.entry(s).hash() <= threshold).toArray();
    return new Audience(slots, threshold, members.length, Block.pack(slots.blocks(), members));
  }

  boolean whole() {
    return size == slots.size();
  }

  boolean holds(int slot) {
    return slot < slots.size() && slots.entry(slot).hash() <= threshold;
  }
}
