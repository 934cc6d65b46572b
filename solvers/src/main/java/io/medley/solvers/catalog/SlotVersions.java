package io.medley.solvers.catalog;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.Internal;
import java.util.BitSet;

/** Which write filled each slot of a snapshot. Unlike the snapshot, it keeps no vectors alive. */
@Internal
public final class SlotVersions {
  private final Entry[][] pages;
  private final int size;

  SlotVersions(Entry[][] pages, int size) {
    this.pages = pages;
    this.size = size;
  }

  int size() {
    return size;
  }

  Entry entry(int slot) {
    return pages[slot / WIDTH][slot % WIDTH];
  }

  /** The slots that only one of the two has, or that were written in between. */
  @SuppressWarnings("ReferenceEquality") // A replaced item has a new entry, even if an equal one.
  public BitSet differences(SlotVersions other) {
    BitSet differing = new BitSet();
    int common = Math.min(size, other.size);
    for (int first = 0; first < common; first += WIDTH) {
      Entry[] ours = pages[first / WIDTH];
      Entry[] theirs = other.pages[first / WIDTH];
      for (int lane = 0; ours != theirs && lane < Math.min(WIDTH, common - first); lane++) {
        if (ours[lane] != theirs[lane]) {
          differing.set(first + lane);
        }
      }
    }
    differing.set(common, Math.max(size, other.size));
    return differing;
  }
}
