package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.model.LongestVectors;
import io.medley.solvers.personal.model.Vectors;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Projections;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Searches the learned vectors by dot product. They keep their relative lengths, which grow with
 * popularity, so short ones seldom win. It reads the longest first, and stops at those that are too
 * short to. Unless a filter leaves too few of them, it keeps to the longest few thousand; in a
 * large catalogue it has only the model's longest.
 */
@Internal
public final class FactorSearch implements VectorSearch {
  static final Derived<FactorSearch> OF_ITEMS =
      new Derived<>(FactorSearch::of, FactorSearch::after);

  /** A product of floats may exceed the product of their lengths by less than this factor. */
  private static final double ROUNDING = 1.001;

  /** All vectors are sorted again once more than one in so many has changed. */
  private static final int SORTED_AGAIN_FROM_ONE_IN = 16;

  /** So many of the longest vectors are searched first. */
  private static final int LEADERS = 2_048;

  /** Vectors, longest first, and the item of each; -1 where it is no item's now. */
  private record Sorted(Block[] blocks, int[] items) {
    static final Sorted NONE = new Sorted(new Block[0], new int[0]);

    static Sorted of(int[] items, ItemVectors vectors) {
      // Floats that are not negative sort as their bits do.
      long[] keys = new long[items.length];
      for (int i = 0; i < keys.length; i++) {
        long length = Float.floatToIntBits((float) Vectors.length(vectors.get(items[i])));
        keys[i] = -length << Integer.SIZE | items[i];
      }
      Arrays.sort(keys);
      int[] sorted = Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
      return new Sorted(Block.of(sorted.length, place -> vectors.get(sorted[place])), sorted);
    }

    Sorted without(BitSet some) {
      return new Sorted(
          blocks, Arrays.stream(items).map(i -> i < 0 || some.get(i) ? -1 : i).toArray());
    }

    /** Those of the first {@link #LEADERS} of these places, but for blank vectors. */
    DoubleStream inverseLengths(IntPredicate counted) {
      return IntStream.range(0, items.length)
          .filter(counted)
          .mapToDouble(place -> blocks[place / Block.WIDTH].inverseNorm(place % Block.WIDTH))
          .filter(inverse -> inverse > 0)
          .limit(LEADERS);
    }
  }

  private final ItemVectors vectors;
  private final boolean large;
  private final Sorted settled;

  /** The items that have changed since the others were sorted. */
  private final Sorted recent;

  private final float scale;

  /** No leader has a greater inverse length. */
  private final double lastLeader;

  private FactorSearch(ItemIndex items, Sorted settled, Sorted recent) {
    vectors = vectorsOf(items);
    large = items.isLarge();
    this.settled = settled;
    this.recent = recent;
    double[] inverses =
        DoubleStream.concat(
                settled.inverseLengths(place -> large || settled.items()[place] >= 0),
                recent.inverseLengths(place -> true))
            .sorted()
            .toArray();
    scale = inverses.length == 0 ? 1 : (float) inverses[0];
    lastLeader = inverses.length < LEADERS ? Double.POSITIVE_INFINITY : inverses[LEADERS - 1];
  }

  private static FactorSearch of(ItemIndex items) {
    if (!items.isLarge()) {
      return new FactorSearch(
          items, Sorted.of(Elements.of(items.live()), vectorsOf(items)), Sorted.NONE);
    }
    LongestVectors longest = items.model().longestVectors();
    int[] numbers = items.numbers().findAllEver(longest.ids().size(), longest.ids()::get);
    return new FactorSearch(items, new Sorted(longest.blocks(), numbers), Sorted.NONE);
  }

  private FactorSearch after(ItemIndex items, int[] changed) {
    if (large != items.isLarge()) {
      return of(items);
    } else if (large) {
      return new FactorSearch(items, withNewNumbers(items), Sorted.NONE);
    }
    int[] unsorted =
        Arrays.stream(Elements.union(recent.items(), changed)).filter(items.live()::get).toArray();
    return unsorted.length > items.count() / SORTED_AGAIN_FROM_ONE_IN
        ? of(items)
        : new FactorSearch(
            items, settled.without(Elements.setOf(changed)), Sorted.of(unsorted, vectorsOf(items)));
  }

  /** The model's longest vectors, some of which may be of items that have just arrived. */
  private Sorted withNewNumbers(ItemIndex items) {
    List<String> ids = items.model().longestVectors().ids();
    int[] numbers = settled.items().clone();
    int[] unknown = IntStream.range(0, numbers.length).filter(i -> numbers[i] < 0).toArray();
    int[] found = items.numbers().findAllEver(unknown.length, i -> ids.get(unknown[i]));
    for (int i = 0; i < unknown.length; i++) {
      numbers[unknown[i]] = found[i];
    }
    return new Sorted(settled.blocks(), numbers);
  }

  private static ItemVectors vectorsOf(ItemIndex items) {
    return items.hasContent() ? items.get(ItemVectors.LEARNED) : items.vectors();
  }

  @Override
  public ItemVectors vectors() {
    return vectors;
  }

  /** What every vector is multiplied by. */
  float scale() {
    return scale;
  }

  @Override
  public float scale(int item) {
    return scale;
  }

  @Override
  public int[] best(Query query, float[] direction, float scoreShare, int count) {
    int[] leading = best(query, direction, scoreShare, count, lastLeader);
    return leading.length == count || Double.isInfinite(lastLeader)
        ? leading
        : best(query, direction, scoreShare, count, Double.POSITIVE_INFINITY);
  }

  private int[] best(
      Query query, float[] direction, float scoreShare, int count, double mostInverse) {
    Block directions = Block.of(1, unused -> direction)[0];
    double reach = ROUNDING * scale * Vectors.length(direction);
    float[] ownScores = query.items().normalizedScores();
    float[] dots = new float[Block.WIDTH];
    Top best = query.items().top(count, Double.NEGATIVE_INFINITY);
    for (Sorted sorted : List.of(settled, recent)) {
      for (int b = 0; b < sorted.blocks().length; b++) {
        Block block = sorted.blocks()[b];
        float inverseLength = block.inverseNorm(0);
        if (!isAmong((float) (inverseLength / ROUNDING), mostInverse)
            || (inverseLength > 0
                && reach / inverseLength + ROUNDING * scoreShare < best.cutoff())) {
          break;
        }
        Projections.dots(directions, block, dots);
        for (int lane = 0; lane < block.count(); lane++) {
          float fit = dots[lane] * scale;
          if (fit + scoreShare >= best.cutoff() && isAmong(block.inverseNorm(lane), mostInverse)) {
            int item = sorted.items()[b * Block.WIDTH + lane];
            if (item >= 0 && query.allows(item)) {
              best.offer(item, fit + scoreShare * ownScores[item]);
            }
          }
        }
      }
    }
    return best.drain();
  }

  /** A blank vector has the inverse length 0, and is the shortest of all. */
  private static boolean isAmong(float inverseLength, double mostInverse) {
    return inverseLength > 0 ? inverseLength <= mostInverse : Double.isInfinite(mostInverse);
  }
}
