package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Similarity;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Set;

/**
 * The items of a snapshot that one selection may choose, numbered by rising id, and their audience.
 */
@Internal
public final class Candidates {
  private final Snapshot snapshot;
  private final Entry[] entries;
  private final Space space;

  private Candidates(Snapshot snapshot, Similarity similarity, Entry[] entries, int[] slots) {
    this.snapshot = snapshot;
    this.entries = entries;
    this.space = new Space(similarity, snapshot.slots.blocks(), slots);
  }

  /** The items that are pinned or have one of the {@code only} labels, less the excluded ones. */
  public static Candidates of(
      Snapshot snapshot,
      Similarity similarity,
      Set<String> only,
      Set<String> pins,
      Set<String> exclusions) {
    IdOrder all = snapshot.order();
    if (only.isEmpty() && exclusions.isEmpty()) {
      return new Candidates(snapshot, similarity, all.entries(), all.slots());
    }
    BitSet chosen = withAnyLabel(snapshot, only);
    pins.stream()
        .mapToInt(id -> IdOrder.search(all.entries(), id))
        .filter(rank -> rank >= 0)
        .forEach(chosen::set);
    exclusions.stream()
        .mapToInt(id -> IdOrder.search(all.entries(), id))
        .filter(rank -> rank >= 0)
        .forEach(chosen::clear);
    int[] ranks = chosen.stream().toArray();
    Entry[] entries = new Entry[ranks.length];
    int[] slots = new int[ranks.length];
    Arrays.setAll(entries, i -> all.entries()[ranks[i]]);
    Arrays.setAll(slots, i -> all.slots()[ranks[i]]);
    return new Candidates(snapshot, similarity, entries, slots);
  }

  /** The number of candidates. */
  public int size() {
    return entries.length;
  }

  /** One candidate. */
  public Entry get(int element) {
    return entries[element];
  }

  /** The candidate with this id, or a negative number. */
  public int find(String id) {
    return IdOrder.search(entries, id);
  }

  /** One more than the highest {@link LabelSet#index}. */
  public int labelSetIndexes() {
    return snapshot.labelSetIndexes;
  }

  /** The candidates' vectors, in the catalogue's own blocks. */
  public Space space() {
    return space;
  }

  /** The number of items, candidates or not. */
  public int catalogSize() {
    return snapshot.size();
  }

  /** The vectors of the audience. */
  public Block[] audience() {
    return snapshot.audience().blocks();
  }

  /** The number of items in the audience. */
  public int audienceSize() {
    return snapshot.audience().size();
  }

  /** How many items of the catalogue each item of the audience stands for. */
  public double audienceWeight() {
    return catalogSize() == 0 ? 1 : (double) catalogSize() / audienceSize();
  }

  /** By slot, each item's fixed-point sum of similarities to the audience. Not to be changed. */
  public long[] sums() {
    return snapshot.statistics.of(space.similarity()).sums(snapshot.audience());
  }

  /**
   * By slot, each item's fixed-point sum of similarities to a set of candidates. Not to be changed.
   */
  public long[] sumsTo(int[] set) {
    return reach(set).sums();
  }

  /** The mean similarity of an item in the audience to its nearest member of a set. */
  public double coverage(int[] set) {
    int[] maxima =
        snapshot.audience().whole()
            ? reach(set).maxima()
            : space.comparisons().maxima(space.pack(set), audience());
    long total = 0;
    for (int nearest : maxima) {
      total += nearest;
    }
    return total * Tiles.UNIT / Math.max(1, audienceSize());
  }

  /** What earlier selections worked out for facility location. */
  public CoverMemo coverMemo() {
    return snapshot.statistics.of(space.similarity()).coverMemo(snapshot.audience());
  }

  private Reach reach(int[] set) {
    int[] sorted = set.clone();
    Arrays.sort(sorted);
    long key = Arrays.stream(sorted).mapToLong(element -> entries[element].hash()).sum();
    return snapshot
        .statistics
        .of(space.similarity())
        .reach(key, space.pack(sorted), space.blocks());
  }

  private static BitSet withAnyLabel(Snapshot snapshot, Set<String> labels) {
    Entry[] all = snapshot.order().entries();
    BitSet chosen = new BitSet(all.length);
    Boolean[] verdicts = new Boolean[snapshot.labelSetIndexes];
    for (int rank = 0; rank < all.length; rank++) {
      LabelSet set = all[rank].labels();
      if (verdicts[set.index()] == null) {
        verdicts[set.index()] = labels.isEmpty() || !Collections.disjoint(labels, set.names());
      }
      chosen.set(rank, verdicts[set.index()]);
    }
    return chosen;
  }
}
