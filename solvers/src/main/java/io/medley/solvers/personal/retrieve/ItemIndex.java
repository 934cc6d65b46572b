package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Entry;
import io.medley.solvers.catalog.Excerpt;
import io.medley.solvers.catalog.ItemNumbers;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.nearest.IndexKeeper;
import io.medley.solvers.nearest.VectorIndex;
import io.medley.solvers.objective.Top;
import io.medley.solvers.outcome.Rates;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.model.Vectors;
import io.medley.solvers.personal.pairs.PairCounts;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All of a snapshot's items under their {@linkplain ItemNumbers stable numbers}, and what has been
 * learned about them, for retrievers to search. Each index of a catalogue is made from the last, by
 * the items that differ. It knows no user and no filter, and any number of threads may share it.
 */
@Internal
public final class ItemIndex {
  private static final Derived<StretchedScores> SUPPLIED_SCORES =
      StretchedScores.of((items, item) -> items.entry(item).score());
  private static final Derived<StretchedScores> DESCRIBED_SCORES =
      StretchedScores.of(
          (items, item) -> items.model().score(items.entry(item).id(), items.entry(item).score()));
  private static final Derived<float[]> USERS =
      Derived.column((items, item) -> items.model().users(items.entry(item).id()));
  private static final Derived<FixedOrder> BY_HASH =
      FixedOrder.of((items, item) -> -(double) items.entry(item).hash() / Long.MAX_VALUE);

  /**
   * What an index is made from. Taking this from a catalogue is cheap.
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
      @Nullable IndexKeeper keeper,
      Rates rates) {
    /** Those of a catalogue without impressions. */
    public Contents(
        Snapshot sent,
        Snapshot described,
        Model model,
        PairCounts pairs,
        @Nullable IndexKeeper keeper) {
      this(sent, described, model, pairs, keeper, Rates.NONE);
    }

    @Nullable VectorIndex indexIfReady() {
      return keeper == null ? null : keeper.ifReady(sent);
    }

    private boolean isDescribed() {
      return !sent.equals(described);
    }

    /** Whether what was worked out for an item of the other holds here, unless it has changed. */
    private boolean describesAs(Contents other) {
      return model.equals(other.model)
          && pairs.equals(other.pairs)
          && isDescribed() == other.isDescribed()
          && sent.dimension() == other.sent.dimension();
    }
  }

  private final Contents contents;
  private final ItemNumbers numbers;
  private final DerivedValues derived;

  // What every query reads.
  private final ItemVectors vectors;
  private final FixedOrder bySuppliedScore;
  private final FixedOrder byScore;
  private final ContentSearch content;
  private final PairGraph pairs;

  /** An index that follows no other. Its numbers are in id order, and all are live. */
  public ItemIndex(Contents contents) {
    this(contents, ItemNumbers.of(contents.sent()), new DerivedValues());
  }

  private ItemIndex(Contents contents, ItemNumbers numbers, DerivedValues derived) {
    this.contents = contents;
    this.numbers = numbers;
    this.derived = derived;
    vectors = get(contents.isDescribed() && !hasContent() ? ItemVectors.LEARNED : ItemVectors.OWN);
    bySuppliedScore = get(SUPPLIED_SCORES).order();
    byScore = contents.isDescribed() ? get(DESCRIBED_SCORES).order() : bySuppliedScore;
    content = new ContentSearch(this, contents::indexIfReady);
    pairs = new PairGraph(numbers, contents.model(), contents.pairs(), get(PairGraph.CACHE));
  }

  /** The index of other contents of the catalogue; see {@link ItemNumbers#following}. */
  ItemIndex following(Contents next) {
    if (next.equals(contents)) {
      return this;
    }
    ItemNumbers.Step step = numbers.following(next.sent());
    BitSet changed = step.changed();
    return new ItemIndex(
        next,
        step.numbers(),
        changed != null && next.describesAs(contents)
            ? derived.after(changed, step.numbers().count())
            : new DerivedValues());
  }

  /** Its value for these items. */
  public <T> T get(Derived<T> value) {
    return derived.get(value, this);
  }

  /** One more than the highest number, which is the length of an array by item. */
  public int size() {
    return numbers.size();
  }

  /** The number of items. */
  public int count() {
    return numbers.count();
  }

  /** The numbers that have an item. Not to be changed. */
  public BitSet live() {
    return numbers.live();
  }

  /** An item as it was given, but for its vector. */
  public Entry entry(int item) {
    return numbers.get(item);
  }

  /** The item's number, or -1. */
  public int find(String id) {
    return numbers.find(id);
  }

  public ItemNumbers numbers() {
    return numbers;
  }

  /** The numbers of those of these items that it has. */
  public IntStream numbers(Collection<String> ids) {
    return ids.stream().mapToInt(this::find).filter(item -> item >= 0);
  }

  /** What {@link #find} gives for each of so many ids, and sooner. */
  public int[] findAll(int count, IntFunction<String> ids) {
    return numbers.findAll(count, ids);
  }

  /** Compares two items by id. */
  public int compare(int one, int other) {
    return numbers.compare(one, other);
  }

  /** These different items by rising id. */
  public int[] inIdOrder(int[] items) {
    return numbers.inIdOrder(items);
  }

  /** Keeps so many of the best items above a floor; among equals, those with the lower ids. */
  public Top top(int most, double floor) {
    return new Top(Math.min(most, size()), floor, numbers::compare);
  }

  /** The vectors by which a selection compares the items: supplied, or else learned. */
  public ItemVectors vectors() {
    return vectors;
  }

  /** Whether the items came with features. */
  public boolean hasContent() {
    return ownDimension() > 0;
  }

  int ownDimension() {
    return contents.sent().dimension();
  }

  /** What has been learned; {@link Model#EMPTY} before any feedback. */
  public Model model() {
    return contents.model();
  }

  /** By item, how many users the model knows it to have. Not to be changed. */
  public float[] users() {
    return get(USERS);
  }

  /** The scores that a shared feed goes by, stretched to run from 0 to 1. Not to be changed. */
  public float[] normalizedScores() {
    return byScore.scores();
  }

  /** Likewise, the scores that came with the items. */
  public float[] suppliedScores() {
    return bySuppliedScore.scores();
  }

  /** A new set of the numbers that the options keep out at a time, or that are not live. */
  public BitSet ruledOutBy(Options options, long now) {
    BitSet out = options.filter().ruledOut(numbers, labelGroups()::failing, now);
    if (count() < size()) {
      out.flip(0, size());
      out.and(live());
      out.flip(0, size());
    }
    return out;
  }

  /** A new set of these items and of all that share a group with one of them. */
  public BitSet withSiblings(BitSet items) {
    BitSet all = new BitSet(size());
    numbers(numbers.withSiblings(items.stream().mapToObj(numbers::id).toList())).forEach(all::set);
    return all;
  }

  /** These items, but for those that share a group with an earlier one. */
  public int[] firstOfEachGroup(int[] items) {
    Set<String> seen = new HashSet<>();
    return Arrays.stream(items)
        .filter(item -> entry(item).group() == null || seen.add(entry(item).group()))
        .toArray();
  }

  /** Whether there are too many items to look at each for one query. */
  public boolean isLarge() {
    return count() > IndexKeeper.MOST_SCANNED;
  }

  public LabelGroups labelGroups() {
    return get(LabelGroups.OF_ITEMS);
  }

  /** Of use only if the items {@linkplain #hasContent came with features}. */
  public ContentSearch content() {
    return content;
  }

  /** The learned vectors. */
  public FactorSearch factors() {
    return get(FactorSearch.OF_ITEMS);
  }

  /** The labels as vectors. */
  public LabelRetriever labels() {
    return get(LabelRetriever.OF_ITEMS);
  }

  /** All items, in the order of {@link #normalizedScores}. */
  public FixedOrder byScore() {
    return byScore;
  }

  /** All items, in the order of {@link #suppliedScores}. */
  public FixedOrder bySuppliedScore() {
    return bySuppliedScore;
  }

  /** All items by rising id hash. The first are a fair sample, which stays as others change. */
  FixedOrder byHash() {
    return get(BY_HASH);
  }

  public Rates rates() {
    return contents.rates();
  }

  public PairGraph pairs() {
    return pairs;
  }

  public boolean hasPairs() {
    return !contents.pairs().equals(PairCounts.NONE);
  }

  /** The item with this score, and without an expiry. */
  public CatalogItem withScore(int item, double score) {
    return entry(item).toItem(vectors.get(item)).withScore(score).withExpiry(null);
  }

  /**
   * A catalogue of just these items, with these scores.
   *
   * @param apart the items that get a random vector, which makes them like no other
   */
  public Snapshot excerpt(int[] some, IntToDoubleFunction score, IntPredicate apart) {
    return Excerpt.of(
        numbers,
        inIdOrder(some),
        score,
        item ->
            apart.test(item)
                ? Vectors.seededBy(entry(item).id(), vectors.get(item).length, 1)
                : vectors.get(item));
  }
}
