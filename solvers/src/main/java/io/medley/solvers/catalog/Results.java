package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import io.medley.solvers.threads.Cancellation;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An {@link ItemFunction}'s value for each item, by number. It never changes, and the next one
 * shares its pages of 64 items, but for those that were evaluated again.
 */
@Internal
public final class Results {
  static final Results NONE =
      new Results(new long[0], new double[0][], new double[0], new long[0], new long[0]);

  private static final int PAGE = Long.SIZE;
  private static final int SAMPLE = 1_024;

  /** For a condition, a bit for each item that fails it. */
  private final long[] failing;

  // For a number: the values, with NaN where there is no item, and the highest of each page.
  private final double[][] values;
  private final double[] highest;

  // For a function of the time: from when each page holds, and until when.
  private final long[] since;
  private final long[] until;

  private final long holdsFrom;
  private final long holdsUntil;
  private volatile @Nullable BitSet failingSet;
  private volatile @Nullable BitSet usual;
  private volatile int @Nullable [] leaders;

  private Results(long[] failing, double[][] values, double[] highest, long[] since, long[] until) {
    this.failing = failing;
    this.values = values;
    this.highest = highest;
    this.since = since;
    this.until = until;
    holdsFrom = Arrays.stream(since).max().orElse(Long.MIN_VALUE);
    holdsUntil = Arrays.stream(until).min().orElse(ItemFunction.NEVER);
  }

  /** The items that fail a condition. Not to be changed. */
  public BitSet failing() {
    BitSet known = failingSet;
    if (known == null) {
      known = BitSet.valueOf(failing);
      failingSet = known;
    }
    return known;
  }

  /** An item's value, where the function is no condition. */
  public double of(int item) {
    return values[item / PAGE][item % PAGE];
  }

  /** When time alone may next change a value. */
  public long nextChange() {
    return holdsUntil;
  }

  /** The items with the highest values, which are found once. Not to be changed. */
  public int[] leaders(Supplier<int[]> find) {
    int[] known = leaders;
    if (known == null) {
      known = find.get();
      leaders = known;
    }
    return known;
  }

  /** No value in the pages of 64 items is higher than these. Not to be changed. */
  public double[] highestByPage() {
    return highest;
  }

  /**
   * The items that are not in the upper tier, which lies above the median, or is the median if
   * nothing is higher. Where all are equal, that is all. Not to be changed.
   */
  public BitSet belowUpperTier() {
    BitSet known = usual;
    if (known == null) {
      int size = PAGE * values.length;
      double[] sample =
          IntStream.iterate(0, item -> item < size, item -> item + 1 + size / SAMPLE)
              .mapToDouble(this::of)
              .filter(value -> !Double.isNaN(value))
              .sorted()
              .toArray();
      double top = Arrays.stream(highest).max().orElse(0);
      double median = sample.length == 0 ? top : sample[(sample.length - 1) / 2];
      double bar =
          median == top && sample.length > 0 && sample[0] < top ? Math.nextDown(top) : median;
      known = new BitSet(size);
      for (int item = 0; item < size; item++) {
        if (of(item) <= bar) {
          known.set(item);
        }
      }
      usual = known;
    }
    return known;
  }

  long bytes() {
    return Long.BYTES * (2L * failing.length + (PAGE + 4L) * values.length + 2L * since.length);
  }

  /**
   * The results for these items at this time.
   *
   * @param stale the numbers whose fields have changed; those that time has changed are added
   */
  Results updated(ItemFunction function, Numbering items, BitSet stale, long now) {
    for (int page = 0; page < since.length && (now < holdsFrom || now >= holdsUntil); page++) {
      if (now < since[page] || now >= until[page]) {
        stale.set(page * PAGE, (page + 1) * PAGE);
      }
    }
    if (stale.isEmpty()) {
      return this;
    }
    long[] lanes = stale.toLongArray();
    int pages = Math.max(lanes.length, Math.max(failing.length, values.length));
    int ofNumbers = function.isCondition() ? 0 : pages;
    int ofTimes = function.readsTime() ? pages : 0;
    Draft draft =
        new Draft(
            Arrays.copyOf(failing, pages - ofNumbers),
            Arrays.copyOf(values, ofNumbers),
            Arrays.copyOf(highest, ofNumbers),
            Arrays.copyOf(since, ofTimes),
            Arrays.copyOf(until, ofTimes));
    Evaluations evaluation = new Evaluations(function, now);
    for (int page = 0; page < pages; page++) {
      // A page that is new is evaluated whole, so that none of it is left unset.
      long wanted =
          page >= failing.length + values.length ? -1L : page < lanes.length ? lanes[page] : 0;
      if (wanted != 0) {
        Cancellation.check();
        draft.evaluate(page, wanted, items, evaluation);
      }
    }
    return new Results(draft.failing, draft.values, draft.highest, draft.since, draft.until);
  }

  /** The arrays of the next results, while they are filled. */
  private record Draft(
      long[] failing, double[][] values, double[] highest, long[] since, long[] until) {
    void evaluate(int page, long lanes, Numbering items, Evaluations evaluation) {
      boolean whole = lanes == -1L;
      double[] numbers =
          values.length == 0 ? null : whole ? new double[PAGE] : values[page].clone();
      long next = ItemFunction.NEVER;
      for (long left = lanes; left != 0; left &= left - 1) {
        int lane = Long.numberOfTrailingZeros(left);
        Evaluations.Value value = evaluation.of(items.entry(page * PAGE + lane));
        next = Math.min(next, value.until());
        if (numbers != null) {
          numbers[lane] = value.number();
        } else {
          failing[page] =
              value.number() == 0 ? failing[page] | 1L << lane : failing[page] & ~(1L << lane);
        }
      }
      if (numbers != null) {
        values[page] = numbers;
        highest[page] = Double.NEGATIVE_INFINITY;
        for (double number : numbers) {
          highest[page] = number > highest[page] ? number : highest[page];
        }
      }
      if (since.length > 0) {
        since[page] = evaluation.now();
        until[page] = whole ? next : Math.min(until[page], next);
      }
    }
  }
}
