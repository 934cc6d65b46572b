package io.medley.solvers.catalog;

import io.medley.solvers.similarity.Block;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The items that sums over "all items" run over. In a large catalogue they are a fixed number with
 * the smallest id hashes, a sample that does not depend on the order of arrival.
 *
 * @param slots the items that are measured against the audience
 * @param source the items that it is drawn from: the same, unless they are one shard of a catalogue
 * @param members its slots in the source
 * @param blocks their vectors, in the order of their slots
 */
record Audience(Slots slots, Slots source, BitSet members, int size, Block[] blocks) {
  private static final int BUCKET_SHIFT = Long.SIZE - 1 - 12;

  static Audience of(IdOrder order, int limit) {
    Slots slots = order.source();
    BitSet members = membersOf(order, limit);
    if (slots.size() <= limit) {
      return new Audience(slots, slots, members, slots.size(), slots.blocks());
    }
    int[] memberSlots = members.stream().toArray();
    return new Audience(
        slots, slots, members, memberSlots.length, Block.pack(slots.blocks(), memberSlots));
  }

  /** The slots of so many items with the smallest hashes. */
  static BitSet membersOf(IdOrder order, int limit) {
    long[] hashes = order.items().hashes();
    BitSet members = new BitSet(hashes.length);
    if (hashes.length <= limit) {
      members.set(0, hashes.length);
      return members;
    }
    long threshold = smallest(hashes, limit);
    for (int rank = 0; rank < hashes.length; rank++) {
      if (hashes[rank] <= threshold) {
        members.set(order.items().slots()[rank]);
      }
    }
    return members;
  }

  /** The same audience, for other items to be measured against. */
  Audience of(Slots others) {
    return new Audience(others, source, members, size, blocks);
  }

  /** Whether it is just the items that are measured. */
  boolean whole() {
    return source == slots && size == slots.size();
  }

  /** Whether what was measured against the other holds for this one. */
  boolean isSameAs(Audience other) {
    return slots == other.slots && source == other.source;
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
