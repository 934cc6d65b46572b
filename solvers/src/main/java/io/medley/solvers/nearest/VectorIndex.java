package io.medley.solvers.nearest;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.SlotVersions;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Top;
import io.medley.solvers.similarity.Space;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * An inverted-file index of one snapshot's vectors: k-means divides them into cells, and a search
 * reads the cells nearest to its direction. It never changes, so it needs no lock, and it cannot
 * return an item that its snapshot lacks.
 */
@Internal
public final class VectorIndex {
  /** A filter that lets this share through is asked only about the items that are near enough. */
  public static final double WIDE_FILTER = 0.25;

  /** Where a filter lets less than this share through, its items are looked up one by one. */
  private static final double NARROW_FILTER = 0.005;

  /**
   * The usual cells still hold the answers where a filter stops so many items for each it lets by.
   */
  private static final double SLACK = 0.8;

  private static final double CELLS_FOR_THE_ROOT_OF_THE_SIZE = 2;

  /** A cell's last block is half empty on average, so smaller cells would waste memory. */
  private static final int SMALLEST_USUAL_CELL = 4 * WIDTH;

  /** However well the trials went, a search reads this many items for each that it is to find. */
  private static final int FEWEST_READ_FOR_EACH = 8;

  private final Cells cells;
  private final SlotVersions versions;
  private final Breadth breadth;

  /** How many more slots may change before the centres and the breadth are due to be renewed. */
  private final long changesLeft;

  /**
   * What is added to each vector's cosine before they are ranked.
   *
   * @param most no slot's bonus is higher
   */
  public record Bonus(IntToDoubleFunction ofSlot, double most) {
    /** Ranks by the cosine alone. */
    public static final Bonus NONE = new Bonus(slot -> 0, 0);
  }

  /**
   * The slots that a filter allows.
   *
   * @param cells no others hold any of them; a filter by label often leaves out most cells
   */
  public record Subset(BitSet slots, BitSet cells) {}

  private VectorIndex(Cells cells, SlotVersions versions, Breadth breadth, long changesLeft) {
    this.cells = cells;
    this.versions = versions;
    this.breadth = breadth;
    this.changesLeft = changesLeft;
  }

  /** Indexes a snapshot that has items with features, on the calling thread alone. */
  public static VectorIndex of(Snapshot snapshot) {
    Space space = snapshot.bySlot();
    int size = space.size();
    int count =
        (int)
            Math.min(
                CELLS_FOR_THE_ROOT_OF_THE_SIZE * Math.sqrt(size), 1 + size / SMALLEST_USUAL_CELL);
    SplittableRandom random = new SplittableRandom(0);
    BitSet all = new BitSet();
    all.set(0, size);
    Cells cells = new Cells(Centres.learn(space, count, random)).updated(space.blocks(), size, all);
    long described = (long) size - space.blanks().cardinality();
    return new VectorIndex(
        cells, snapshot.versions(), Breadth.measure(cells, space, random), described / 2);
  }

  /** The share of the items that a search without a filter reads. */
  public double breadth() {
    return breadth.share();
  }

  /** Whether so few of so many items are sooner found {@linkplain #nearestOf one by one}. */
  public static boolean isNarrow(int allowed, int all) {
    return allowed < NARROW_FILTER * all;
  }

  /** These slots, for searches of this index. */
  public Subset subset(BitSet slots) {
    BitSet holders = new BitSet();
    slots.stream().filter(this::has).forEach(slot -> holders.set(cells.cellOf(slot)));
    return new Subset(slots, holders);
  }

  /**
   * The slots of about the nearest vectors by cosine, best first. Blank vectors are never found.
   *
   * @param direction of length 1
   */
  public int[] nearest(float[] direction, int count, Subset allowed, Bonus bonus) {
    BitSet slots = allowed.slots();
    return sweep(direction, count, slots::get, slots.cardinality(), allowed.cells()::get, bonus);
  }

  /** The same, for a filter that lets so many slots through. */
  public int[] nearest(
      float[] direction, int count, IntPredicate allowed, int allowedCount, Bonus bonus) {
    return sweep(direction, count, allowed, allowedCount, cell -> true, bonus);
  }

  private int[] sweep(
      float[] direction,
      int count,
      IntPredicate allowed,
      int allowedCount,
      IntPredicate worthReading,
      Bonus bonus) {
    // A filter makes the answers lie further out, but not in proportion: under one that lets a
    // hundredth through, the search covers ten times as many cells, and under a half hardly more.
    double widening =
        Math.sqrt(Math.max(1, (double) cells.slots() / Math.max(1, allowedCount) - SLACK));
    double toRead =
        Math.max(breadth.share() * allowedCount * widening, (double) FEWEST_READ_FOR_EACH * count);
    Sweep sweep =
        new Sweep(
            new Probe(direction, cells.centres.mean(), breadth.margin()),
            allowed,
            (double) allowedCount / cells.slots(),
            bonus,
            Math.min(count, cells.slots()));
    float[] withCentres = cells.centres.dots(direction);
    for (CellQueue queue = new CellQueue(withCentres); queue.hasNext() && toRead > 0; ) {
      int cell = queue.next();
      if (worthReading.test(cell)) {
        toRead -= sweep.read(cells.blocksOf(cell), withCentres[cell]);
      }
    }
    return sweep.found();
  }

  /**
   * The places of the nearest among these few slots, best first.
   *
   * @param bonuses what is added to each one's cosine
   */
  public int[] nearestOf(int[] slots, double[] bonuses, float[] direction, int count) {
    Probe probe = new Probe(direction, cells.centres.mean(), breadth.margin());
    float[] withCentres = cells.centres.dots(direction);
    // Each step is taken for all in turn, which lets the processor wait for many reads at once.
    int[] cell = new int[slots.length];
    int[] place = new int[slots.length];
    for (int i = 0; i < slots.length; i++) {
      cell[i] = slots[i] < cells.slots() ? cells.cellOf(slots[i]) : Cells.NONE;
      place[i] = slots[i] < cells.slots() ? cells.placeOf(slots[i]) : 0;
    }
    int[] found = IntStream.range(0, slots.length).filter(i -> cell[i] != Cells.NONE).toArray();
    CodeBlock[] blocks = new CodeBlock[found.length];
    for (int i = 0; i < found.length; i++) {
      blocks[i] = cells.blocksOf(cell[found[i]])[place[found[i]] / WIDTH];
    }
    double[] scores = Elements.at(bonuses, found);
    for (int i = 0; i < found.length; i++) {
      scores[i] += blocks[i].cosine(place[found[i]] % WIDTH, probe, withCentres[cell[found[i]]]);
    }
    return Elements.at(found, Top.of(scores, count));
  }

  private boolean has(int slot) {
    return slot < cells.slots() && cells.cellOf(slot) != Cells.NONE;
  }

  /** Whether it can be {@linkplain #following moved} to this snapshot. */
  boolean canFollow(Snapshot snapshot) {
    return snapshot.dimension() == cells.centres.dimension();
  }

  /** The slots in which another snapshot of the catalogue differs. */
  BitSet changesTo(Snapshot snapshot) {
    return versions.differences(snapshot.versions());
  }

  /** The index of another snapshot, at a cost that grows with the changes. */
  VectorIndex following(Snapshot snapshot, BitSet changes) {
    if (changes.isEmpty()) {
      return this;
    }
    return new VectorIndex(
        cells.updated(snapshot.blocks(), snapshot.size(), changes),
        snapshot.versions(),
        breadth,
        changesLeft - changes.cardinality());
  }

  /** Whether, after so many more changes, the items may have moved away from the centres. */
  boolean isWornAfter(int changes) {
    return changesLeft < changes;
  }
}
