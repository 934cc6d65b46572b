package io.medley.solvers.catalog;

import io.medley.solvers.similarity.Block;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The items that sums over "all items" run over. In a large catalogue they are a fixed number with
 * the smallest id hashes, a sample that does not depend on the order of arrival.
 *
 * @param members their slots
 * @param blocks their vectors, in the order of their slots
 */
record Audience(Slots slots, BitSet members, int size, Block[] blocks) {
  private static final int BUCKET_SHIFT = Long.SIZE - 1 - 12;

  static Audience of(IdOrder order, int limit) {
    Slots slots = order.source();
    BitSet members = new BitSet(slots.size());
    if (slots.size() <= limit) {
      members.set(0, slots.size());
      return new Audience(slots, members, slots.size(), slots.blocks());
    }
    long[] hashes = order.items().hashes();
    long threshold = smallest(hashes, limit);
    for (int rank = 0; rank < hashes.length; rank++) {
      if (hashes[rank] <= threshold) {
        members.set(order.items().slots()[rank]);
      }
    }
    int[] memberSlots = members.stream().toArray();
    return new Audience(
        slots, members, memberSlots.length, Block.pack(slots.blocks(), memberSlots));
  }

  boolean whole() {
    return size == slots.size();
  }

  /** The nth smallest hash, counting from 1. Only the hashes that share its top bits are sorted. */
  private static long smallest(long[] hashes, int nth) {
    int[] counts = new int[(int) (Long.MAX_VALUE >>> BUCKET_SHIFT) + 1];
    for (long hash : hashes) {
      counts[(int) (hash >>> BUCKET_SHIFT)]++;
    }
    int bucket = 0;
    int left = nth;
    while (left > counts[bucket]) {
      left -= counts[bucket++];
    }
    long[] inBucket = new long[counts[bucket]];
    int count = 0;
    for (long hash : hashes) {
      if (hash >>> BUCKET_SHIFT == bucket) {
        inBucket[count++] = hash;
      }
    }
    Arrays.sort(inBucket);
    return inBucket[left - 1];
  }
}
