package io.medley.solvers.personal.feedback;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.RatingScale;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The weighed histories that a model is learned from. It names no user, and never changes.
 *
 * @param ids the items, which the rows number in this order: by id
 * @param rows one for each user, in the order of their pseudonyms
 */
@Internal
public record Log(
    List<String> ids, List<Row> rows, @Nullable RatingScale scale, @Nullable Duration halfLife) {

  /** One user's items, in the order of their {@link Chronology}. */
  public record Row(int[] items, float[] weights, long[] times, boolean tiesAreOrdered) {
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
      Row part =
          new Row(
              new int[places.length],
              new float[places.length],
              new long[places.length],
              tiesAreOrdered);
      for (int i = 0; i < places.length; i++) {
        part.items[i] = items[places[i]];
        part.weights[i] = weights[places[i]];
        part.times[i] = times[places[i]];
      }
      return part;
    }
  }

  /** Who showed interest in what, both ways round, with the items numbered in id order. */
  public record Matrix(String[] ids, int[][] itemsOfUser, int[][] usersOfItem, int pairs) {}

  public Log withRows(List<Row> others) {
    return new Log(ids, others, scale, halfLife);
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
