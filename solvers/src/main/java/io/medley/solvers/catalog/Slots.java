package io.medley.solvers.catalog;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.similarity.Block;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Items in slots {@code 0} to {@code size - 1}, in pages that are copied on write: a fork shares
 * every page until one side changes it.
 */
final class Slots {
  private Block[] blocks;
  private Entry[][] entries;
  private int size;
  private final BitSet ownedPages = new BitSet();

  /** Apart from the entries, since a new price or stock leaves the vectors as they are. */
  private final BitSet ownedBlocks = new BitSet();

  Slots() {
    this(new Block[0], new Entry[0][], 0);
  }

  private Slots(Block[] blocks, Entry[][] entries, int size) {
    this.blocks = blocks;
    this.entries = entries;
    this.size = size;
  }

  /** These entries and their vectors, like a fork that has not been written to. */
  static Slots of(Entry[] all, Block[] blocks) {
    Entry[][] pages = new Entry[blocks.length][];
    for (int page = 0; page < pages.length; page++) {
      pages[page] = Arrays.copyOfRange(all, page * WIDTH, (page + 1) * WIDTH);
    }
    return new Slots(blocks, pages, all.length);
  }

  /**
   * A copy that shares the pages. Forking a fork that was never written to changes nothing in it.
   */
  Slots fork() {
    if (!ownedPages.isEmpty()) {
      ownedPages.clear();
      ownedBlocks.clear();
    }
    int pages = Block.needed(size);
    if (pages > 0) {
      blocks[pages - 1].finish();
    }
    return new Slots(Arrays.copyOf(blocks, pages), Arrays.copyOf(entries, pages), size);
  }

  int size() {
    return size;
  }

  int dimension() {
    return size == 0 ? 0 : blocks[0].dimension();
  }

  /** The vectors; exactly as many blocks as are needed only in an unchanged fork. */
  Block[] blocks() {
    return blocks;
  }

  /** Only for a fork that is never written to. */
  SlotVersions versions() {
    return new SlotVersions(entries, size);
  }

  Entry entry(int slot) {
    return entries[slot / WIDTH][slot % WIDTH];
  }

  float[] vector(int slot) {
    return blocks[slot / WIDTH].get(slot % WIDTH);
  }

  /** Whether the page that holds this slot is the very same one in both. */
  boolean sharesPage(Slots other, int slot) {
    return slot < size && slot < other.size && entries[slot / WIDTH] == other.entries[slot / WIDTH];
  }

  private boolean sharesBlock(Slots other, int slot) {
    return blocks[slot / WIDTH] == other.blocks[slot / WIDTH];
  }

  boolean sameVector(Slots other, int slot) {
    return slot < size
        && slot < other.size
        && (sharesBlock(other, slot)
            || blocks[slot / WIDTH].sameVector(slot % WIDTH, other.blocks[slot / WIDTH]));
  }

  /** The slots in which only one of the two has a vector, or they have different ones. */
  @SuppressWarnings("ReferenceEquality") // A vector is never replaced without its entry.
  BitSet differingVectors(Slots other) {
    BitSet differing = new BitSet();
    int common = Math.min(size, other.size);
    for (int slot = 0; slot < common; slot++) {
      if (sharesBlock(other, slot)) {
        slot += WIDTH - 1;
      } else if (entry(slot) != other.entry(slot) && !sameVector(other, slot)) {
        differing.set(slot);
      }
    }
    differing.set(common, Math.max(size, other.size));
    return differing;
  }

  /** Replaces an item, or appends one when the slot is the size. */
  void set(int slot, Entry entry, float[] vector) {
    int page = slot / WIDTH;
    if (slot == size && slot % WIDTH == 0) {
      if (page == blocks.length) {
        blocks = Arrays.copyOf(blocks, 2 * page + 1);
        entries = Arrays.copyOf(entries, 2 * page + 1);
      }
      if (page > 0) {
        blocks[page - 1].finish();
      }
      blocks[page] = page == 0 ? Block.narrow(vector.length) : Block.unfinished(vector.length);
      entries[page] = new Entry[WIDTH];
      ownedPages.set(page);
      ownedBlocks.set(page);
    }
    own(page);
    if (slot == size || ownedBlocks.get(page) || !Arrays.equals(vector(slot), vector)) {
      ownBlock(page).set(slot % WIDTH, vector);
    }
    entries[page][slot % WIDTH] = entry;
    size = Math.max(size, slot + 1);
  }

  /** Removes an item, and moves the last one into its slot. */
  void remove(int slot) {
    int last = size - 1;
    if (slot != last) {
      set(slot, entry(last), vector(last));
    }
    int page = last / WIDTH;
    own(page);
    ownBlock(page).truncate(last % WIDTH);
    size = last;
    if (size == Block.MOST_IN_NARROW / 2) {
      blocks[0] = blocks[0].narrowed();
    }
    if (last % WIDTH == 0) {
      Arrays.fill(blocks, page, page + 1, null);
      Arrays.fill(entries, page, page + 1, null);
    }
  }

  private void own(int page) {
    if (!ownedPages.get(page)) {
      entries[page] = entries[page].clone();
      ownedPages.set(page);
    }
  }

  private Block ownBlock(int page) {
    if (!ownedBlocks.get(page)) {
      blocks[page] = blocks[page].copy();
      ownedBlocks.set(page);
    }
    return blocks[page];
  }
}
