package io.medley.solvers.personal;

import java.util.List;
import java.util.stream.IntStream;

/**
 * How an item has fared with all users.
 *
 * @param users how many gave it a positive weight
 * @param recentUsers the same, where a user counts half for each half-life that has passed since
 * @param approval how far above or below their other items its users weighed it; near 0 for few
 */
record Popularity(int users, float recentUsers, float approval) {
  static final Popularity NONE = new Popularity(0, 0, 0);

  /** Unless the rules give a half-life, it is the time that the newest share of events took. */
  private static final double NEWEST_SHARE = 0.15;

  /** Each item's approval starts from this many neutral users. */
  private static final int NEUTRAL_USERS = 5;

  private static final long DAY_MILLIS = 86_400_000;

  /** Each item's popularity, by its number. Ages count back from the newest event. */
  static List<Popularity> of(Log log) {
    long[] times = log.sortedTimes();
    long newest = newest(times);
    long older = times.length == 0 ? 0 : times[(int) ((1 - NEWEST_SHARE) * (times.length - 1))];
    double halfLife =
        log.halfLife() == null ? (double) newest - older : (double) log.halfLife().toMillis();
    int[] users = new int[log.ids().size()];
    int[] met = new int[users.length];
    double[] recent = new double[users.length];
    double[] surplus = new double[users.length];
    double totalWeight = 0;
    for (Log.Row row : log.rows()) {
      double mean = row.meanWeight();
      for (int i = 0; i < row.length(); i++) {
        int item = row.items()[i];
        met[item]++;
        surplus[item] += row.weights()[i] - mean;
        totalWeight += Math.abs(row.weights()[i]);
        if (row.weights()[i] > 0) {
          users[item]++;
          double age = Math.max(0, (double) newest - row.times()[i]);
          recent[item] += halfLife > 0 ? StrictMath.exp(-age / halfLife * StrictMath.log(2)) : 1;
        }
      }
    }
    double unit = totalWeight > 0 ? totalWeight / times.length : 1;
    return IntStream.range(0, users.length)
        .mapToObj(
            item -> {
              double approval = surplus[item] / unit / (met[item] + NEUTRAL_USERS);
              return new Popularity(users[item], (float) recent[item], (float) approval);
            })
        .toList();
  }

  /** A time in the future comes from a wrong clock, and must not make all other events old. */
  private static long newest(long[] times) {
    long latestPlausible = System.currentTimeMillis() + DAY_MILLIS;
    for (int i = times.length - 1; i >= 0; i--) {
      if (times[i] <= latestPlausible) {
        return times[i];
      }
    }
    return times.length == 0 ? 0 : times[times.length - 1];
  }
}
