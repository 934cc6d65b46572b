package io.medley.solvers.personal.retrieve;

import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * How alike a catalogue's items are by chance. In some spaces every similarity is above 0.7, and in
 * others hardly any is above 0.2, so no fixed number says which items are alike.
 */
final class Background {
  private static final int SAMPLE = 64;

  /** At least this share of the pairs is taken to be unrelated, even in a shop of mostly shoes. */
  private static final double UNRELATED = 0.15;

  /** A smaller catalogue may hold only items that are alike, so its own spread counts for less. */
  private static final double TRUSTED_SIZE = 20;

  // How far above chance two alike items are: so many times the spread of most pairs, but within
  // these shares of the way to 1.
  private static final double SPREADS = 3;
  private static final double LEAST_SHARE = 0.1;
  private static final double MOST_SHARE = 0.3;

  /** A catalogue that holds nothing but copies still has a scale of likeness. */
  private static final double HIGHEST = 0.999;

  private final int[] sample;

  Background(ItemIndex items) {
    sample = items.byHash().first(SAMPLE);
  }

  /** The similarity from which two items of this space count as alike. */
  double alikeFrom(Space space) {
    Space few = space.restrictedTo(sample);
    int[][] rows = few.comparisons().rows(few.blocks(), few.blocks());
    DoubleStream.Builder pairs = DoubleStream.builder();
    for (int i = 1; i < sample.length; i++) {
      Arrays.stream(rows[i], 0, i).forEach(pair -> pairs.add(pair * Tiles.UNIT));
    }
    return alikeFrom(pairs.build());
  }

  /** The same for pairs with one item, whose similarity to each other item is given. */
  double alikeFrom(IntToDoubleFunction similarity) {
    return alikeFrom(Arrays.stream(sample).mapToDouble(similarity));
  }

  private double alikeFrom(DoubleStream similarities) {
    double[] sorted = similarities.sorted().toArray();
    double chance = at(sorted, UNRELATED) * trust();
    double lead = SPREADS * (at(sorted, 0.75) - at(sorted, UNRELATED));
    double room = 1 - chance;
    return Math.min(
        HIGHEST, chance + Math.max(LEAST_SHARE * room, Math.min(MOST_SHARE * room, lead)));
  }

  /** The score of an item that has nothing to do with what is scored. */
  double byChance(IntToDoubleFunction score) {
    return at(Arrays.stream(sample).mapToDouble(score).sorted().toArray(), UNRELATED);
  }

  /** The same for a similarity, which in a catalogue of a few items is taken to be nearer to 0. */
  double ofUnrelated(IntToDoubleFunction similarity) {
    return Math.max(0, byChance(similarity) * trust());
  }

  private double trust() {
    return Math.min(1, sample.length / TRUSTED_SIZE);
  }

  private static double at(double[] sorted, double share) {
    return sorted.length == 0 ? 0 : sorted[(int) (share * (sorted.length - 1))];
  }
}
