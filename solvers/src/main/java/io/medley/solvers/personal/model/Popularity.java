package io.medley.solvers.personal.model;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.feedback.Log;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How an item has fared with all users.
 *
 * @param users how many gave it a positive weight
 * @param recentUsers the same, where a user counts for less as time passes; see {@link Trend}
 * @param approval how far above or below their other items its users weighed it; near 0 for few
 */
@Internal
public record Popularity(int users, float recentUsers, float approval) {
  public static final Popularity NONE = new Popularity(0, 0, 0);

  /** Each item's approval starts from this many neutral users. */
  private static final int NEUTRAL_USERS = 5;

  /** Each item's popularity, by its number. */
  public static List<Popularity> of(Log log) {
    int[] users = new int[log.ids().size()];
    int[] met = new int[users.length];
    double[] recent = Trend.recentUsers(log);
    double[] surplus = new double[users.length];
    double totalWeight = 0;
    long entries = 0;
    for (Log.Row row : log.rows()) {
      double mean = row.meanWeight();
      entries += row.length();
      for (int i = 0; i < row.length(); i++) {
        int item = row.items()[i];
        met[item]++;
        surplus[item] += row.weights()[i] - mean;
        totalWeight += Math.abs(row.weights()[i]);
        users[item] += row.weights()[i] > 0 ? 1 : 0;
      }
    }
    double unit = totalWeight > 0 ? totalWeight / entries : 1;
    return IntStream.range(0, users.length)
        .mapToObj(
            item -> {
              double approval = surplus[item] / unit / (met[item] + NEUTRAL_USERS);
              return new Popularity(users[item], (float) recent[item], (float) approval);
            })
        .toList();
  }
}
