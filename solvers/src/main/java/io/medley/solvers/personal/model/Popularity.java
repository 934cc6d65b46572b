package io.medley.solvers.personal.model;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.Log;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * How an item has fared with all users.
 *
 * @param users how many gave it a positive weight
 * @param recentUsers the same, where a user counts for less as time passes; see {@link Trend}
 * @param approval how far above or below their other items its users weighed it; near 0 for few
 * @param likedShare the logarithm of the share of its recent users who clearly liked it, less that
 *     of all items; near 0 for few
 * @param activity the mean logarithm of the length of its users' histories, less that of all items
 * @param repeatShare the share of its users who came back to it; near 0 for few
 * @param firstSeen the time of its first event; {@link #NEVER_SEEN} if none has a time
 * @param meanAge of its users' latest events, in milliseconds before the present
 * @param ladder its recent users at each half-life of a {@link Ladder}; empty without times
 */
@Internal
public record Popularity(
    int users,
    float recentUsers,
    float approval,
    float likedShare,
    float activity,
    float repeatShare,
    long firstSeen,
    float meanAge,
    float[] ladder) {
  /** An item that has had no event is newer than any other. */
  public static final long NEVER_SEEN = Long.MAX_VALUE;

  public static final Popularity NONE = untimed(0, 0, 0);

  /** Each item's approval and repeats start from this many neutral users. */
  private static final int NEUTRAL_USERS = 5;

  /**
   * Unless the rules give a half-life, what each rung counts for in the recent users. That at a
   * 64th of the median age leads, and the longer ones order the items that it knows little of.
   */
  private static final double[] SHARE_OF_RUNG = {0.0002, 0, 0.0018, 0.018, 0.98};

  /** In median ages. */
  private static final double HALF_LIFE_OF_LIKING = 0.3;

  /** All that the first formats of a model hold. */
  static Popularity untimed(int users, float recentUsers, float approval) {
    return new Popularity(users, recentUsers, approval, 0, 0, 0, NEVER_SEEN, 0, new float[0]);
  }

  /** Each item's popularity, by its number. */
  public static List<Popularity> of(Log log, Pace pace, Ladder ladder) {
    Tally[] tallies = new Tally[log.ids().size()];
    Arrays.setAll(tallies, item -> new Tally());
    double totalWeight = 0;

    double allActivity = 0;
    long entries = 0;
    for (Log.Row row : log.rows()) {
      double mean = row.meanWeight();
      entries += row.length();
      double activity = StrictMath.log(row.length());
      allActivity += row.length() * activity;
      for (int i = 0; i < row.length(); i++) {
        tallies[row.items()[i]].add(row, i, mean, log.goodWeight(), pace);
        tallies[row.items()[i]].activity += activity;

        totalWeight += Math.abs(row.weights()[i]);
      }
    }
    double unit = totalWeight > 0 ? totalWeight / entries : 1;
    double usuallyLiked =
        (Arrays.stream(tallies).mapToDouble(tally -> tally.recentLiked).sum() + 1)
            / (Arrays.stream(tallies).mapToDouble(tally -> tally.recentMet).sum() + 1);
    Trend trend = new Trend(log, pace.present());
    double[][] rungs = ladder.halfLives().mapToObj(trend::recentUsers).toArray(double[][]::new);
    Duration halfLife = log.rules().halfLife();
    double[] given = halfLife == null ? null : trend.recentUsers((double) halfLife.toMillis());
    List<Popularity> all = new ArrayList<>();
    for (int item = 0; item < tallies.length; item++) {
      float[] own = new float[rungs.length];
      for (int rung = 0; rung < own.length; rung++) {
        own[rung] = (float) rungs[rung][item];
      }
      Tally tally = tallies[item];
      double recent = given != null ? given[item] : pace.isKnown() ? lately(own) : tally.users;
      all.add(
          new Popularity(
              tally.users,
              (float) recent,
              (float) (tally.surplus / unit / (tally.met + NEUTRAL_USERS)),
              (float)
                  StrictMath.log(
                      (tally.recentLiked / usuallyLiked + NEUTRAL_USERS)
                          / (tally.recentMet + NEUTRAL_USERS)),
              (float)
                  ((tally.activity - tally.met * allActivity / entries)
                      / (tally.met + NEUTRAL_USERS)),
              (float) tally.repeaters / (tally.users + NEUTRAL_USERS),
              tally.firstSeen,
              (float) (tally.ages / Math.max(1, tally.users)),
              own));
    }
    return all;
  }

  private static double lately(float[] ladder) {
    double sum = 0;
    for (int rung = 0; rung < SHARE_OF_RUNG.length; rung++) {
      sum += SHARE_OF_RUNG[rung] * ladder[rung];
    }
    return sum;
  }

  /** The sums over one item's users. */
  private static final class Tally {
    private int met;
    private int users;
    private int repeaters;
    private double surplus;
    private double ages;
    private double activity;
    private double recentMet;
    private double recentLiked;
    private long firstSeen = NEVER_SEEN;

    void add(Log.Row row, int place, double meanWeight, float goodWeight, Pace pace) {
      double age = Math.max(0, (double) pace.present() - row.times()[place]);
      double recency = pace.faded(age, HALF_LIFE_OF_LIKING);
      recentMet += recency;

      met++;
      surplus += row.weights()[place] - meanWeight;
      if (row.firstTime(place) != Reaction.UNKNOWN_TIME) {
        firstSeen = Math.min(firstSeen, row.firstTime(place));
      }
      if (row.weights()[place] > 0) {
        users++;
        repeaters += row.earlier()[place].times().length > 0 ? 1 : 0;
        ages += age;
        recentLiked += row.weights()[place] >= goodWeight ? recency : 0;
      }
    }
  }
}
