package io.medley.solvers.nearest;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Projections;
import io.medley.solvers.threads.Cancellation;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/**
 * A catalogue's directions, sorted into cells. Blank vectors are in none. It never changes: an
 * update gives another, which shares the blocks that the update did not touch.
 */
final class Cells {
  static final int NONE = -1;

  final Centres centres;

  /** By cell. Only a cell's last block may have room. */
  private final CodeBlock[][] blocks;

  private final int[] cellOfSlot;
  private final int[] placeOfSlot;

  /** Cells with nothing in them. */
  Cells(Centres centres) {
    this(centres, new CodeBlock[centres.count()][0], new int[0], new int[0]);
  }

  private Cells(Centres centres, CodeBlock[][] blocks, int[] cellOfSlot, int[] placeOfSlot) {
    this.placeOfSlot = placeOfSlot;
    this.centres = centres;
    this.blocks = blocks;
    this.cellOfSlot = cellOfSlot;
  }

  /** The number of the catalogue's slots. */
  int slots() {
    return cellOfSlot.length;
  }

  /** A slot's cell, or {@link #NONE}. */
  int cellOf(int slot) {
    return cellOfSlot[slot];
  }

  /** How many directions come before a slot's own in its cell. It must be in one. */
  int placeOf(int slot) {
    return placeOfSlot[slot];
  }

  /** Not to be changed. */
  CodeBlock[] blocksOf(int cell) {
    return blocks[cell];
  }

  int sizeOf(int cell) {
    int count = blocks[cell].length;
    return count == 0 ? 0 : (count - 1) * WIDTH + blocks[cell][count - 1].count();
  }

  /**
   * The cells after a change of the catalogue.
   *
   * @param vectors all the vectors now, by slot
   * @param changed the slots that have gained, lost or changed a vector
   */
  Cells updated(Block[] vectors, int size, BitSet changed) {
    Cells next =
        new Cells(
            centres,
            blocks.clone(),
            Arrays.copyOf(cellOfSlot, size),
            Arrays.copyOf(placeOfSlot, size));
    Edit edit = new Edit(next.blocks, next.placeOfSlot);
    changed.get(0, slots()).stream()
        .map(this::cellOf)
        .filter(cell -> cell != NONE)
        .distinct()
        .forEach(cell -> edit.removeFrom(cell, changed));
    int[] arrivals = changed.get(0, size).stream().toArray();
    for (int from = 0; from < arrivals.length; from += WIDTH) {
      Cancellation.check();
      int[] some = Arrays.copyOfRange(arrivals, from, Math.min(arrivals.length, from + WIDTH));
      Block packed = Block.pack(vectors, some)[0];
      int[] cells = centres.cellsOf(packed);
      for (int i = 0; i < some.length; i++) {
        boolean blank = packed.inverseNorm(i) == 0;
        next.cellOfSlot[some[i]] = blank ? NONE : cells[i];
        if (!blank) {
          next.placeOfSlot[some[i]] = next.sizeOf(cells[i]);
          edit.withRoom(cells[i], centres.dimension())
              .add(
                  some[i],
                  Projections.unit(packed.get(i)),
                  centres.direction(cells[i]),
                  centres.mean());
        }
      }
    }
    return next;
  }

  /** Changes the cells of a new version, copying each block before its first change. */
  private static final class Edit {
    private final CodeBlock[][] blocks;
    private final int[] placeOfSlot;
    private final Set<CodeBlock> owned = Collections.newSetFromMap(new IdentityHashMap<>());

    Edit(CodeBlock[][] blocks, int[] placeOfSlot) {
      this.placeOfSlot = placeOfSlot;
      this.blocks = blocks;
    }

    /** Works from the back, so that what is moved into a gap is never due to leave itself. */
    void removeFrom(int cell, BitSet slots) {
      for (int b = blocks[cell].length - 1; b >= 0; b--) {
        for (int lane = blocks[cell][b].count() - 1; lane >= 0; lane--) {
          if (slots.get(blocks[cell][b].slot(lane))) {
            int last = blocks[cell].length - 1;
            own(cell, b).replaceWithLastOf(lane, own(cell, last));
            if (lane < blocks[cell][b].count()) {
              placeOfSlot[blocks[cell][b].slot(lane)] = b * WIDTH + lane;
            }
            if (blocks[cell][last].count() == 0) {
              blocks[cell] = Arrays.copyOf(blocks[cell], last);
            }
          }
        }
      }
    }

    CodeBlock withRoom(int cell, int dimension) {
      int count = blocks[cell].length;
      if (count > 0 && blocks[cell][count - 1].count() < WIDTH) {
        return own(cell, count - 1);
      }
      blocks[cell] = Arrays.copyOf(blocks[cell], count + 1);
      blocks[cell][count] = new CodeBlock(dimension);
      owned.add(blocks[cell][count]);
      return blocks[cell][count];
    }

    private CodeBlock own(int cell, int b) {
      if (!owned.contains(blocks[cell][b])) {
        blocks[cell] = blocks[cell].clone();
        blocks[cell][b] = new CodeBlock(blocks[cell][b]);
        owned.add(blocks[cell][b]);
      }
      return blocks[cell][b];
    }
  }
}
