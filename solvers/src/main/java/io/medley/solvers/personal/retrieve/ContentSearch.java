package io.medley.solvers.personal.retrieve;

import io.medley.solvers.catalog.ItemNumbers;
import io.medley.solvers.nearest.IndexKeeper;
import io.medley.solvers.nearest.VectorIndex;
import io.medley.solvers.nearest.VectorIndex.Subset;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.similarity.Projections;
import io.medley.solvers.similarity.Similarity;
import io.medley.solvers.similarity.Space;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Searches the features that came with the items, by cosine. A large catalogue is searched through
 * its index once that is ready, and any other is scanned.
 */
final class ContentSearch implements VectorSearch {
  private static final int MOST_FILTERS_KEPT = 8;

  /** Fewer slots are sooner found again than looked up. */
  private static final int FEWEST_SLOTS_KEPT = 5_000;

  /** By what a narrow filter rules out, the slots that it allows. */
  private final Map<BitSet, Subset> slotsOfFilter = new ConcurrentHashMap<>();

  private final ItemIndex items;
  private final Space space;
  private final Supplier<@Nullable VectorIndex> indexIfReady;

  private volatile @Nullable VectorIndex index;
  private volatile @Nullable Background background;
  private volatile @Nullable Likeness likeness;

  /** The answer of {@link #alikeFrom} that was last asked for. */
  private record Likeness(Similarity similarity, double from) {}

  /** The supplier asks an {@link IndexKeeper} about the items' snapshot. */
  ContentSearch(ItemIndex items, Supplier<@Nullable VectorIndex> indexIfReady) {
    this.items = items;
    space = items.numbers().space(Similarity.cosine());
    this.indexIfReady = indexIfReady;
    index = indexIfReady.get();
  }

  @Override
  public ItemVectors vectors() {
    return items.vectors();
  }

  @Override
  public float scale(int item) {
    return vectors().inverseLength(item);
  }

  @Override
  public int[] best(Query query, float[] direction, float scoreShare, int count) {
    VectorIndex ready = index;
    if (ready == null) {
      ready = indexIfReady.get();
      if (ready == null) {
        return scan(query, direction, scoreShare, count);
      }
      index = ready;
    }
    ItemNumbers numbers = items.numbers();
    float[] ownScores = items.normalizedScores();
    if (query.allowed().areFew()) {
      int[] few = query.allowed().list();
      double[] bonuses = new double[few.length];
      Arrays.setAll(bonuses, i -> scoreShare * ownScores[few[i]]);
      return Elements.at(
          few, ready.nearestOf(Elements.at(space.slots(), few), bonuses, direction, count));
    }
    float highestScore = items.byScore().highest();
    VectorIndex.Bonus bonus =
        highestScore == 0
            ? VectorIndex.Bonus.NONE
            : new VectorIndex.Bonus(
                slot -> scoreShare * ownScores[numbers.inSlot(slot)], scoreShare * highestScore);
    BitSet excluded = query.excluded();
    int allowed = query.allowed().count();
    int[] slots =
        allowed >= VectorIndex.WIDE_FILTER * items.count()
            ? ready.nearest(
                direction, count, slot -> !excluded.get(numbers.inSlot(slot)), allowed, bonus)
            : ready.nearest(direction, count, allowedSlots(query, ready), bonus);
    return Arrays.stream(slots).map(numbers::inSlot).toArray();
  }

  /** The items' features, compared in this way. */
  Space space(Similarity similarity) {
    return items.numbers().space(similarity);
  }

  Background background() {
    Background known = background;
    if (known == null) {
      known = new Background(items);
      background = known;
    }
    return known;
  }

  /** See {@link Background#alikeFrom}. */
  double alikeFrom(Similarity similarity) {
    Likeness known = likeness;
    if (known == null || !known.similarity().equals(similarity)) {
      known = new Likeness(similarity, background().alikeFrom(space(similarity)));
      likeness = known;
    }
    return known.from();
  }

  private int[] scan(Query query, float[] direction, float scoreShare, int count) {
    float[] cosines = Projections.cosines(space.blocks(), direction);
    int[] slots = space.slots();
    float[] ownScores = items.normalizedScores();
    float[] scores = new float[slots.length];
    for (int item = 0; item < scores.length; item++) {
      scores[item] = cosines[slots[item]] + scoreShare * ownScores[item];
    }
    return query.best(scores, count, Double.NEGATIVE_INFINITY);
  }

  /**
   * The slots of the query's filter, which many queries share, less what this one passes over,
   * unless that is most of them.
   */
  private Subset allowedSlots(Query query, VectorIndex ready) {
    int count = query.allowed().count();
    if (count < FEWEST_SLOTS_KEPT || items.size() - query.ruledOut().cardinality() > 2 * count) {
      return ready.subset(slotsWithout(query.excluded()));
    }
    if (slotsOfFilter.size() > MOST_FILTERS_KEPT) {
      slotsOfFilter.clear();
    }
    Subset ofFilter =
        slotsOfFilter.computeIfAbsent(query.ruledOut(), out -> ready.subset(slotsWithout(out)));
    BitSet allowed = (BitSet) ofFilter.slots().clone();
    BitSet passedOver = (BitSet) query.excluded().clone();
    passedOver.andNot(query.ruledOut());
    passedOver.stream().forEach(item -> allowed.clear(space.slots()[item]));
    return new Subset(allowed, ofFilter.cells());
  }

  private BitSet slotsWithout(BitSet excluded) {
    int[] slots = space.slots();
    BitSet allowed = new BitSet(slots.length);
    for (int item = excluded.nextClearBit(0);
        item < slots.length;
        item = excluded.nextClearBit(item + 1)) {
      allowed.set(slots[item]);
    }
    return allowed;
  }
}
