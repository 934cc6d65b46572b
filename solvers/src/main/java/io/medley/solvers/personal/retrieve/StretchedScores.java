package io.medley.solvers.personal.retrieve;

import java.util.BitSet;

/**
 * The items' scores, stretched to run from 0 to 1. An item without one ranks with the lowest.
 *
 * @param range of the scores as they are given
 */
record StretchedScores(Range range, FixedOrder order) {
  /**
   * The lowest and the highest score, each with an item that has it; -1 if no item has a score.
   * While those two items stay as they are, only a score outside the range can change it.
   */
  private record Range(double low, int lowest, double high, int highest) {
    static Range of(ItemIndex items, FixedOrder.Score score) {
      Range range = new Range(Double.POSITIVE_INFINITY, -1, Double.NEGATIVE_INFINITY, -1);
      // From the last, as the first items are the likeliest to leave.
      BitSet live = items.live();
      for (int item = live.length() - 1; item >= 0; item = live.previousSetBit(item - 1)) {
        double one = score.of(items, item);
        if (one < range.low) {
          range = new Range(one, item, range.high, range.highest);
        }
        if (one > range.high) {
          range = new Range(range.low, range.lowest, one, item);
        }
      }
      return range;
    }

    /** Whether it still holds for an item that now has this score, or NaN for none. */
    boolean holds(int item, double score) {
      return !(score < low || score > high)
          && (item != lowest || score == low)
          && (item != highest || score == high);
    }

    FixedOrder.Score stretching(FixedOrder.Score score) {
      return (items, item) -> {
        // Halved, so that the range of any two doubles is finite.
        double share = (score.of(items, item) / 2 - low / 2) / (high / 2 - low / 2);
        return Double.isNaN(share) ? 0 : share;
      };
    }
  }

  /** Those of this score, which is NaN for an item that has none. */
  static Derived<StretchedScores> of(FixedOrder.Score score) {
    return new Derived<>(
        items -> of(items, score),
        (earlier, items, changed) -> earlier.after(changed, items, score));
  }

  private static StretchedScores of(ItemIndex items, FixedOrder.Score score) {
    Range range = Range.of(items, score);
    return new StretchedScores(range, FixedOrder.of(items, range.stretching(score)));
  }

  private StretchedScores after(int[] changed, ItemIndex items, FixedOrder.Score score) {
    for (int item : changed) {
      if (!range.holds(item, items.live().get(item) ? score.of(items, item) : Double.NaN)) {
        return of(items, score);
      }
    }
    return new StretchedScores(range, order.after(changed, items, range.stretching(score)));
  }
}
