package io.medley.solvers.catalog;

import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One snapshot's entries by number, without its vectors.
 *
 * @param size one more than the highest number
 * @param slotOf the slot of a number, or -1 if it has no item
 * @param numberIn the number of the item in a slot
 */
record Numbering(
    SlotVersions versions, int size, IntUnaryOperator slotOf, IntUnaryOperator numberIn) {

  /** Each item goes by its slot. */
  static Numbering bySlot(SlotVersions versions) {
    return new Numbering(versions, versions.size(), slot -> slot, slot -> slot);
  }

  @Nullable Entry entry(int number) {
    int slot = number < size ? slotOf.applyAsInt(number) : -1;
    return slot < 0 ? null : versions.entry(slot);
  }

  /** The numbers that may have another entry in the other, or one in only one of the two. */
  BitSet differences(Numbering other) {
    BitSet numbers = new BitSet();
    versions.differences(other.versions).stream()
        .forEach(
            slot -> {
              mark(slot, numbers);
              other.mark(slot, numbers);
            });
    return numbers;
  }

  private void mark(int slot, BitSet numbers) {
    if (slot < versions.size()) {
      numbers.set(numberIn.applyAsInt(slot));
    }
  }
}
