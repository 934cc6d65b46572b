package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Entry;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.similarity.Similarity;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;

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
   */
  record Contents(Snapshot sent, Snapshot described, Model model, PairCounts pairs) {}

  private final Contents contents;
  private final Candidates items;
  private final Map<String, Integer> numbers;
  private final ItemVectors vectors;
  private final PairGraph pairs;
  private final float[] normalizedScores;
  private final float[] suppliedScores;

  ItemIndex(Contents contents) {
    this.contents = contents;
    items = all(contents.described());
    numbers = new HashMap<>(2 * items.size());
    for (int item = 0; item < items.size(); item++) {
      numbers.put(items.get(item).id(), item);
    }
    vectors = new ItemVectors(items.space());
    normalizedScores = normalize(items);
    suppliedScores = normalize(all(contents.sent()));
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
    return numbers.getOrDefault(id, -1);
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
  float[] normalizedScores() {
    return normalizedScores;
  }

  /** Likewise, the scores that came with the items. */
  float[] suppliedScores() {
    return suppliedScores;
  }

  /** A new set of the items that the options keep out. */
  BitSet ruledOutBy(Options options) {
    BitSet out = items.allowed(options.labelFilter(), options.pins(), options.exclusions());
    out.flip(0, size());
    return out;
  }

  PairGraph pairs() {
    return pairs;
  }

  boolean hasPairs() {
    return !contents.pairs().equals(PairCounts.NONE);
  }

  /** The item with this score, and without an expiry. */
  CatalogItem withScore(int item, double score) {
    Entry entry = entry(item);
    return new CatalogItem(
        entry.id(), entry.labels().names(), vectors.get(item), score, entry.cost(), null);
  }

  private static Candidates all(Snapshot snapshot) {
    return Candidates.all(snapshot, Similarity.cosine());
  }

  private static float[] normalize(Candidates items) {
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (int item = 0; item < items.size(); item++) {
      if (!Double.isNaN(items.score(item))) {
        // Halved, so that the range of any two doubles is finite.
        range.accept(items.score(item) / 2);
      }
    }
    float[] shares = new float[items.size()];
    for (int item = 0; item < shares.length; item++) {
      double share = (items.score(item) / 2 - range.getMin()) / (range.getMax() - range.getMin());
      shares[item] = Double.isNaN(share) ? 0 : (float) share;
    }
    return shares;
  }
}
