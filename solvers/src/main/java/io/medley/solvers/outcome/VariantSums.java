package io.medley.solvers.outcome;

import io.medley.solvers.Internal;
import java.util.Map;
import java.util.TreeMap;

/**
 * Sums over the users of one variant of a feed. A user's clicks go together, so the interval of a
 * rate needs the squares of each user's totals.
 *
 * @param total of all users
 * @param products the sum of each user's impressions times their clicks
 */
@Internal
public record VariantSums(
    long users, Totals total, long squaredImpressions, long products, long squaredClicks) {
  public static final VariantSums NONE = new VariantSums(0, Totals.NONE, 0, 0, 0);

  /**
   * What one user or several did with a feed.
   *
   * @param shown the items in those impressions
   * @param amounts by event, in units of {@link ListChange#AMOUNT_UNIT}
   */
  public record Totals(long impressions, long shown, long clicks, Map<String, Long> amounts) {
    public static final Totals NONE = new Totals(0, 0, 0, Map.of());

    private static final int MOST_EVENTS = 100;

    public Totals plus(ListChange change) {
      return plus(
          new Totals(
              change.lists(),
              (long) change.lists() * change.items().size(),
              change.clicks().stream().mapToInt(click -> click).sum(),
              change.amounts()),
          1);
    }

    private Totals plus(Totals other, int sign) {
      Map<String, Long> sums = new TreeMap<>(amounts);
      other.amounts.forEach(
          (event, amount) -> {
            if (sums.containsKey(event) || (sign > 0 && sums.size() < MOST_EVENTS)) {
              sums.merge(event, sign * amount, Long::sum);
            }
          });
      sums.values().removeIf(sum -> sum == 0);
      return new Totals(
          impressions + sign * other.impressions,
          shown + sign * other.shown,
          clicks + sign * other.clicks,
          sums);
    }
  }

  /** The sums once a user's totals have changed. */
  public VariantSums replacing(Totals before, Totals after) {
    return plus(before, -1).plus(after, 1);
  }

  /** Clicks for each impression. */
  double rate() {
    return total.clicks() / (double) Math.max(1, total.impressions());
  }

  /** That of the rate, by the delta method. One more click keeps it above 0 before the first. */
  double variance() {
    double rate = rate();
    double impressions = (double) Math.max(1, total.impressions());
    double squares = squaredClicks - 2 * rate * products + rate * rate * squaredImpressions;
    double ofOneUser = impressions / Math.max(1, users);
    return (Math.max(0, squares) + Math.max(1, rate * rate * ofOneUser * ofOneUser))
        / (impressions * impressions);
  }

  private VariantSums plus(Totals user, int sign) {
    long impressions = user.impressions();
    return impressions == 0
        ? this
        : new VariantSums(
            users + sign,
            total.plus(user, sign),
            squaredImpressions + sign * impressions * impressions,
            products + sign * impressions * user.clicks(),
            squaredClicks + sign * user.clicks() * user.clicks());
  }
}
