package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Entry;
import io.medley.solvers.catalog.Excerpt;
import io.medley.solvers.catalog.IdTable;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.nearest.IndexKeeper;
import io.medley.solvers.nearest.VectorIndex;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.pairs.PairCounts;
import io.medley.solvers.similarity.Similarity;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All of a snapshot's items, numbered from 0 in id order, and what has been learned about them, for
 * retrievers to search. It knows no user and no filter, and any number of threads may share it.
 */
@Internal
public final class ItemIndex {

  /**
   * What an index is made from. Taking this from a catalogue is cheap; making the index is not.
   *
   * @param sent the items as they were given
   * @param described the same items as selections see them
   * @param keeper of the index of the items' own features; null to scan them, however many
   */
  public record Contents(
      Snapshot sent,
      Snapshot described,
      Model model,
      PairCounts pairs,
      @Nullable IndexKeeper keeper) {
    @Nullable VectorIndex indexIfReady() {
      return keeper == null ? null : keeper.ifReady(sent);
    }
  }

  private final Contents contents;
  private final Candidates items;
  private final IdTable numbers;
  private final LabelGroups labelGroups;
  private final ContentSearch content;
  private final FixedOrder byScore;
  private final ItemVectors vectors;
  private final PairGraph pairs;
  private final float[] normalizedScores;
  private final float[] suppliedScores;
  private @Nullable FactorSearch factors;
  private @Nullable LabelRetriever labels;

  public ItemIndex(Contents contents) {
    this.contents = contents;
    items = all(contents.described());
    numbers = new IdTable(items);
    labelGroups = new LabelGroups(items);
    Candidates sent = all(contents.sent());
    vectors = ItemVectors.of(items.space());
    normalizedScores = normalize(items);
    suppliedScores =
        contents.sent().equals(contents.described()) ? normalizedScores : normalize(sent);
    byScore = new FixedOrder(normalizedScores, Double.NEGATIVE_INFINITY, List.of());
    content = new ContentSearch(sent, vectors, normalizedScores, contents::indexIfReady);
    pairs = new PairGraph(this, contents.pairs());
  }

  /** The number of items. */
  public int size() {
    return items.size();
  }

  /** An item's id, labels, score and cost. */
  public Entry entry(int item) {
    return items.get(item);
  }

  /** The item's number, or -1. */
  public int find(String id) {
    return numbers.find(id);
  }

  /** The numbers of those of these items that it has. */
  public IntStream numbers(Collection<String> ids) {
    return ids.stream().mapToInt(this::find).filter(item -> item >= 0);
  }

  /** What {@link #find} gives for each of so many ids, and sooner. */
  public int[] findAll(int count, IntFunction<String> ids) {
    return numbers.findAll(count, ids);
  }

  /** The vectors by which a selection compares the items: supplied, or else learned. */
  public ItemVectors vectors() {
    return vectors;
  }

  /** Whether the items came with features. */
  public boolean hasContent() {
    return contents.sent().dimension() > 0;
  }

  /** What has been learned; {@link Model#EMPTY} before any feedback. */
  public Model model() {
    return contents.model();
  }

  /** The scores that a shared feed goes by, stretched to run from 0 to 1. Not to be changed. */
  public float[] normalizedScores() {
    return normalizedScores;
  }

  /** Likewise, the scores that came with the items. */
  public float[] suppliedScores() {
    return suppliedScores;
  }

  /** A new set of the items that the options keep out. */
  public BitSet ruledOutBy(Options options) {
    return options.filter().ruledOut(items, labelGroups::failing);
  }

  /** Whether there are too many items to look at each for one query. */
  public boolean isLarge() {
    return size() > IndexKeeper.MOST_SCANNED;
  }

  public LabelGroups labelGroups() {
    return labelGroups;
  }

  /** Of use only if the items {@linkplain #hasContent came with features}. */
  public ContentSearch content() {
    return content;
  }

  /** The learned vectors. */
  public synchronized FactorSearch factors() {
    if (factors == null) {
      factors = new FactorSearch(this);
    }
    return factors;
  }

  /** The labels as vectors. */
  public synchronized LabelRetriever labels() {
    if (labels == null) {
      labels = new LabelRetriever(this);
    }
    return labels;
  }

  /** All items, in the order of {@link #normalizedScores}. */
  public FixedOrder byScore() {
    return byScore;
  }

  public PairGraph pairs() {
    return pairs;
  }

  public boolean hasPairs() {
    return !contents.pairs().equals(PairCounts.NONE);
  }

  /** The item with this score, and without an expiry. */
  public CatalogItem withScore(int item, double score) {
    Entry entry = entry(item);
    return new CatalogItem(
        entry.id(), entry.labels().names(), vectors.get(item), score, entry.cost(), null);
  }

  /** A catalogue of just these items, with these scores. */
  public Snapshot excerpt(BitSet some, IntToDoubleFunction score) {
    return Excerpt.of(items, Elements.of(some), score, vectors::get);
  }

  private static Candidates all(Snapshot snapshot) {
    return Candidates.all(snapshot, Similarity.cosine());
  }

  private static float[] normalize(Candidates items) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int item = 0; item < items.size(); item++) {
      // Halved, so that the range of any two doubles is finite.
      double half = items.score(item) / 2;
      low = half < low ? half : low;
      high = half > high ? half : high;
    }
    float[] shares = new float[items.size()];
    for (int item = 0; item < shares.length; item++) {
      double share = (items.score(item) / 2 - low) / (high - low);
      shares[item] = Double.isNaN(share) ? 0 : (float) share;
    }
    return shares;
  }
}
