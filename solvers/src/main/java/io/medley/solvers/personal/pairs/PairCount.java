package io.medley.solvers.personal.pairs;

import io.medley.solvers.Internal;

/**
 * How often another item stands near one item in users' histories. All three sums are whole
 * numbers, so that a removal undoes an addition exactly, in any order.
 *
 * @param after for each user who met the other item later, {@link #UNIT} times a weight that falls
 *     with the number of places between the two
 * @param before the same, for each user who met it earlier
 * @param users how many users that is, in either order
 */
@Internal
public record PairCount(long after, long before, long users) {
  /** What two items that are next to each other count for. */
  public static final int UNIT = 1 << 10;

  /** The sum of the two counts. */
  public PairCount plus(PairCount other) {
    return new PairCount(after + other.after, before + other.before, users + other.users);
  }

  /** Decides which of an item's pairs are among its {@link Neighbours}. */
  public long strength() {
    return strength(after, before);
  }

  static long strength(long after, long before) {
    return 3 * after + 2 * before;
  }
}
