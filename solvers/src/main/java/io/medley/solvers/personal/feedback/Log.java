package io.medley.solvers.personal.feedback;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.Interactions;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The weighed histories that a model is learned from. It names no user, and never changes.
 *
 * @param ids the items, which the rows number in this order: by id
 * @param rows one for each user, in the order of their pseudonyms
 * @param goodWeight from which a weight says that the user liked the item; 0 in a log of views
 */
@Internal
public record Log(List<String> ids, List<Row> rows, FeedbackRules rules, float goodWeight) {
  /** The times at which a user met an item before the last, and its weight after each. */
  public record Earlier(long[] times, float[] weights) {
    public static final Earlier NONE = new Earlier(ItemHistory.NO_TIMES, new float[0]);
  }

  /** One user's items, in the order of their {@link Chronology}. */
  public record Row(
      int[] items, float[] weights, long[] times, Earlier[] earlier, boolean tiesAreOrdered) {
    /** A row to be filled. */
    public static Row ofLength(int length, boolean tiesAreOrdered) {
      Earlier[] none = new Earlier[length];
      Arrays.fill(none, Earlier.NONE);
      return new Row(new int[length], new float[length], new long[length], none, tiesAreOrdered);
    }

    /** Whether the item in this place was met after those before it, and not together with one. */
    public boolean startsBasket(int place) {
      return place == 0 || Chronology.precedes(times[place - 1], times[place], tiesAreOrdered);
    }

    /** When the user first met the item in this place. */
    public long firstTime(int place) {
      return earlier[place].times.length == 0 ? times[place] : earlier[place].times[0];
    }

    /** Each time at which the user met each item, in no order. */
    public LongStream allTimes() {
      return LongStream.concat(
          Arrays.stream(times),
          Arrays.stream(earlier)
              .filter(one -> one.times.length > 0)
              .flatMapToLong(one -> Arrays.stream(one.times)));
    }

    public int length() {
      return items.length;
    }

    public double meanWeight() {
      double sum = 0;
      for (float weight : weights) {
        sum += weight;
      }
      return sum / Math.max(1, weights.length);
    }

    /** The items that have a positive weight. */
    public int[] interests() {
      return IntStream.range(0, length()).filter(i -> weights[i] > 0).map(i -> items[i]).toArray();
    }

    /** The row with only the items that have a positive weight. */
    public Row positive() {
      return at(IntStream.range(0, length()).filter(i -> weights[i] > 0).toArray());
    }

    /** The row with only these places. */
    public Row at(int[] places) {
      Row part = ofLength(places.length, tiesAreOrdered);
      for (int i = 0; i < places.length; i++) {
        part.items[i] = items[places[i]];
        part.weights[i] = weights[places[i]];
        part.times[i] = times[places[i]];
        part.earlier[i] = earlier[places[i]];
      }
      return part;
    }
  }

  /** Who showed interest in what, both ways round, with the items numbered in id order. */
  public record Matrix(String[] ids, int[][] itemsOfUser, int[][] usersOfItem, int pairs) {}

  public Log withRows(List<Row> others) {
    return new Log(ids, others, rules, goodWeight);
  }

  /** The matrix of the {@link Interactions#MOST_ITEMS} items that interest the most users. */
  public Matrix matrix() {
    List<int[]> interests = rows.stream().map(Row::interests).filter(r -> r.length > 0).toList();
    int[] counts = new int[ids.size()];
    interests.forEach(items -> Arrays.stream(items).forEach(item -> counts[item]++));
    int[] kept =
        IntStream.range(0, counts.length)
            .filter(item -> counts[item] > 0)
            .boxed()
            .sorted(Comparator.comparingInt(item -> -counts[item]))
            .limit(Interactions.MOST_ITEMS)
            .mapToInt(item -> item)
            .sorted()
            .toArray();
    int[] renumbered = new int[counts.length];
    Arrays.fill(renumbered, -1);
    for (int item = 0; item < kept.length; item++) {
      renumbered[kept[item]] = item;
    }
    int[][] itemsOfUser =
        interests.stream()
            .map(row -> Arrays.stream(row).map(i -> renumbered[i]).filter(i -> i >= 0))
            .map(row -> row.sorted().toArray())
            .toArray(int[][]::new);
    return new Matrix(
        Arrays.stream(kept).mapToObj(ids::get).toArray(String[]::new),
        itemsOfUser,
        Rows.transpose(itemsOfUser, kept.length),
        Arrays.stream(kept).map(item -> counts[item]).sum());
  }
}
