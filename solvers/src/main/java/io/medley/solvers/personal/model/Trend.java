package io.medley.solvers.personal.model;

import io.medley.solvers.personal.feedback.Log;
import io.medley.solvers.personal.feedback.Log.Row;
import java.util.Arrays;
import java.util.List;

/**
 * Counts each item's recent users: a user counts half for each half-life before the present.
 *
 * <p>The <em>present</em> is the latest moment since which several users have met one item. So
 * after a quiet time the count reaches further back, and a few stray events do not make all others
 * old. No one user can carry an item either, or count for much over all items.
 */
final class Trend {
  /** In a log of very few users, a fifth of them will do. */
  private static final int USERS_OF_ONE_ITEM = 5;

  /** A user who has more recent items than this counts for that much less with each. */
  private static final double ITEMS_OF_A_USER = 30;

  /**
   * What is left of a lone user's count, as a share of the least that several users give an item.
   */
  private static final double LONE_SHARE = 0.1;

  private static final double LOG_OF_TWO = StrictMath.log(2);

  private final List<Row> interests;
  private final int items;
  private final long present;

  Trend(Log log, long present) {
    this.present = present;
    interests = interests(log);
    items = log.ids().size();
  }

  /** By the item's number, for a half-life in milliseconds. With 0, nothing fades. */
  double[] recentUsers(double halfLife) {
    double[] largest = new double[items];
    double[] second = new double[items];
    double[] others = new double[items];
    for (Row row : interests) {
      double[] counts =
          Arrays.stream(row.times()).mapToDouble(time -> countAt(time, halfLife)).toArray();
      double share = Math.min(1, ITEMS_OF_A_USER / Arrays.stream(counts).sum());
      for (int i = 0; i < counts.length; i++) {
        int item = row.items()[i];
        double lesser = Math.min(largest[item], share * counts[i]);
        largest[item] = Math.max(largest[item], share * counts[i]);
        second[item] = Math.max(second[item], lesser);
        others[item] += lesser;
      }
    }
    // An item's newest user counts for no more than its second newest.
    double[] counts = new double[items];
    Arrays.setAll(counts, item -> others[item] + second[item]);
    double lone =
        LONE_SHARE * Arrays.stream(counts).filter(count -> count > 0).reduce(1, Math::min);
    Arrays.setAll(counts, item -> counts[item] > 0 ? counts[item] : lone * largest[item]);
    return counts;
  }

  private double countAt(long time, double halfLife) {
    double age = Math.max(0, (double) present - time);
    return halfLife > 0 ? StrictMath.exp(-age / halfLife * LOG_OF_TWO) : 1;
  }

  private static List<Row> interests(Log log) {
    return log.rows().stream().map(Row::positive).filter(row -> row.length() > 0).toList();
  }

  static long present(Log log) {
    List<Row> interests = interests(log);

    int enough = Math.max(2, Math.min(USERS_OF_ONE_ITEM, interests.size() / 5));
    Newest[] ofItem = new Newest[log.ids().size()];
    Arrays.setAll(ofItem, item -> new Newest(enough));
    for (Row row : interests) {

      for (int i = 0; i < row.length(); i++) {
        ofItem[row.items()[i]].add(row.times()[i]);
      }
    }
    // In a sparse log, the items with the most users are all the evidence there is.
    int most = Arrays.stream(ofItem).mapToInt(newest -> newest.size).max().orElse(0);
    long present = Long.MIN_VALUE;
    for (Newest newest : ofItem) {
      present = newest.size == most ? Math.max(present, newest.oldest()) : present;
    }
    return present;
  }

  /** The newest few of some times, newest first. */
  private static final class Newest {
    private final long[] times;
    private int size;

    Newest(int most) {
      times = new long[most];
    }

    void add(long time) {
      if (size == times.length && time <= oldest()) {
        return;
      }
      size = Math.min(times.length, size + 1);
      int place = size - 1;
      for (; place > 0 && times[place - 1] < time; place--) {
        times[place] = times[place - 1];
      }
      times[place] = time;
    }

    long oldest() {
      return times[Math.max(0, size - 1)];
    }
  }
}
