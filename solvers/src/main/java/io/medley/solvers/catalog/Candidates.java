package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Similarity;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The items of a snapshot that one selection may choose, numbered by rising id, and their audience.
 */
@Internal
public final class Candidates implements NumberedItems {
  private final Snapshot snapshot;
  private final Columns items;
  private final Space space;

  /** Whether the scores were asked for, so that they count even if the items have none. */
  private final boolean ranked;

  private Candidates(Snapshot snapshot, Similarity similarity, Columns items) {
    this(snapshot, similarity, items, false);
  }

  private Candidates(Snapshot snapshot, Similarity similarity, Columns items, boolean ranked) {
    this.ranked = ranked;
    this.snapshot = snapshot;
    this.items = items;
    this.space = new Space(similarity, snapshot.slots.blocks(), items.slots());
  }

  /** Every item that the snapshot offers. */
  public static Candidates all(Snapshot snapshot, Similarity similarity) {
    Columns items = snapshot.order().items();
    if (snapshot.offered == null) {
      return new Candidates(snapshot, similarity, items);
    }
    BitSet audience = snapshot.audience().members();
    BitSet offered = new BitSet(items.size());
    for (int rank = 0; rank < items.size(); rank++) {
      offered.set(rank, audience.get(items.slots()[rank]));
    }
    ranks(items, snapshot.offered).forEach(offered::set);
    return new Candidates(snapshot, similarity, items.at(offered.stream().toArray()));
  }

  /** The same candidates with other scores. */
  public Candidates withScores(double[] scores) {
    return withScores(scores, ranked);
  }

  /** The same, where the scores stand for the items' own. */
  public Candidates rankedBy(double[] scores) {
    return withScores(scores, true);
  }

  /** Whether they have been {@linkplain #rankedBy ranked}. */
  public boolean isRanked() {
    return ranked;
  }

  private Candidates withScores(double[] scores, boolean asRanked) {
    Columns rescored =
        new Columns(items.entries(), items.slots(), items.hashes(), items.labelSets(), scores);
    return new Candidates(snapshot, space.similarity(), rescored, asRanked);
  }

  /** Just these candidates, which must be in rising order. */
  public Candidates at(int[] elements) {
    return new Candidates(snapshot, space.similarity(), items.at(elements), ranked);
  }

  @Override
  public int size() {
    return items.size();
  }

  /** One candidate. To scan them all, the methods for single fields are quicker. */
  @Override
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

  @Override
  public int labelSet(int element) {
    return items.labelSets()[element];
  }

  @Override
  public int find(String id) {
    return IdOrder.search(items, id);
  }

  @Override
  public int labelSetIndexes() {
    return snapshot.labelSetIndexes;
  }

  /** The candidates' vectors, in the catalogue's own blocks. */
  public Space space() {
    return space;
  }

  /** The number of items, candidates or not. */
  public int catalogSize() {
    return snapshot.catalogSize;
  }

  @Override
  public Snapshot snapshot() {
    return snapshot;
  }

  @Override
  public BitSet failing(ItemFunction condition, long now) {
    BitSet bySlot = snapshot.results(condition, now).failing();
    BitSet failing = new BitSet(size());
    for (int element = 0; element < size(); element++) {
      if (bySlot.get(items.slots()[element])) {
        failing.set(element);
      }
    }
    return failing;
  }

  /** Each candidate's value under a function at a time. */
  public double[] values(ItemFunction function, long now) {
    return Arrays.stream(items.slots()).mapToDouble(snapshot.results(function, now)::of).toArray();
  }

  /** Whether the catalogue has items that the snapshot lacks, or does not offer. */
  public boolean isOfPart() {
    return snapshot.catalogSize > snapshot.size() || snapshot.offered != null;
  }

  /** Whether the audience is all of the snapshot's items, in their slots. */
  public boolean audienceIsWhole() {
    return snapshot.audience().whole();
  }

  /**
   * Whether a candidate counts in a mean over the catalogue. Where the snapshot is the pick of a
   * larger catalogue, only its audience is a fair sample.
   */
  public IntPredicate representative() {
    Audience audience = isOfPart() ? snapshot.audience() : null;
    return audience == null || audience.source() != snapshot.slots
        ? element -> true
        : element -> audience.members().get(items.slots()[element]);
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
    return sums(() -> null);
  }

  /**
   * The same, for a caller that compares all pairs anyway.
   *
   * @param first gives the catalogue's first sums, or null to have them worked out as usual
   */
  public long[] sums(Supplier<long @Nullable []> first) {
    return snapshot.statistics.of(space.similarity()).sums(snapshot.audience(), first);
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
}
