package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Similarity;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The items of a snapshot that one selection may choose, numbered by rising id, and their audience.
 */
@Internal
public final class Candidates {
  private final Snapshot snapshot;
  private final Columns items;
  private final Space space;

  private Candidates(Snapshot snapshot, Similarity similarity, Columns items) {
    this.snapshot = snapshot;
    this.items = items;
    this.space = new Space(similarity, snapshot.slots.blocks(), items.slots());
  }

  /** The items that are pinned or have one of the {@code only} labels, less the excluded ones. */
  public static Candidates of(
      Snapshot snapshot,
      Similarity similarity,
      Set<String> only,
      Set<String> pins,
      Set<String> exclusions) {
    Columns all = snapshot.order().items();
    if (only.isEmpty() && exclusions.isEmpty()) {
      return new Candidates(snapshot, similarity, all);
    }
    BitSet chosen = withAnyLabel(snapshot, only);
    ranks(all, pins).forEach(chosen::set);
    ranks(all, exclusions).forEach(chosen::clear);
    return new Candidates(snapshot, similarity, all.at(chosen.stream().toArray()));
  }

  /** Just these candidates, which must be in rising order. */
  public Candidates at(int[] elements) {
    return new Candidates(snapshot, space.similarity(), items.at(elements));
  }

  /** The number of candidates. */
  public int size() {
    return items.size();
  }

  /** One candidate. To scan them all, the methods for single fields are quicker. */
  public Entry get(int element) {
    return items.entries()[element];
  }

  /** The candidates with their vectors, which are copied. */
  public List<CatalogItem> asItems() {
    return Arrays.stream(items.slots()).mapToObj(s -> Snapshot.item(snapshot.slots, s)).toList();
  }

  /** A candidate's {@link Entry#hash}. */
  public long hash(int element) {
    return items.hashes()[element];
  }

  /** A candidate's {@link Entry#score}. */
  public double score(int element) {
    return items.scores()[element];
  }

  /** The {@link LabelSet#index} of a candidate's labels. */
  public int labelSet(int element) {
    return items.labelSets()[element];
  }

  /** The candidate with this id, or a negative number. */
  public int find(String id) {
    return IdOrder.search(items, id);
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
    return similaritiesTo(set).sums();
  }

  /** The mean similarity of an item in the audience to its nearest member of a set. */
  public double coverage(int[] set) {
    int[] maxima =
        snapshot.audience().whole()
            ? similaritiesTo(set).maxima()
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

  private SetSimilarities similaritiesTo(int[] set) {
    int[] sorted = set.clone();
    Arrays.sort(sorted);
    long key = Arrays.stream(sorted).mapToLong(this::hash).sum();
    return snapshot
        .statistics
        .of(space.similarity())
        .similaritiesTo(key, space.pack(sorted), space.blocks());
  }

  private static IntStream ranks(Columns all, Set<String> ids) {
    return ids.stream().mapToInt(id -> IdOrder.search(all, id)).filter(rank -> rank >= 0);
  }

  private static BitSet withAnyLabel(Snapshot snapshot, Set<String> labels) {
    Columns all = snapshot.order().items();
    BitSet chosen = new BitSet(all.size());
    Boolean[] verdicts = new Boolean[snapshot.labelSetIndexes];
    for (int rank = 0; rank < all.size(); rank++) {
      int set = all.labelSets()[rank];
      if (verdicts[set] == null) {
        verdicts[set] =
            labels.isEmpty() || !Collections.disjoint(labels, all.entries()[rank].labels().names());
      }
      if (verdicts[set]) {
        chosen.set(rank);
      }
    }
    return chosen;
  }
}
