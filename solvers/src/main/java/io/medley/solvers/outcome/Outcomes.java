package io.medley.solvers.outcome;

import io.medley.solvers.Internal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What became of a feed's sets, by variant. The intervals and the test are confidence sequences, by
 * Robbins' normal mixture: they hold at all times together, so looking often does no harm.
 *
 * @param winner the variant whose rate is above that of every other; null until one is known
 * @param balanced false if the users do not divide as the shares say. Then there is no winner
 */
@Internal
public record Outcomes(
    List<Variant> variants, @Nullable String winner, boolean balanced, List<String> warnings) {
  private static final double ERROR = 0.05;
  private static final double ERROR_OF_BALANCE = 0.001;

  /** The mixture is tightest at about ten times as many users. */
  private static final double MIXTURE_USERS = 200;

  private static final int FEWEST_USERS = 30;

  /**
   * One variant.
   *
   * @param share of the users, as planned
   * @param shown the items in its impressions
   * @param rate clicks for each impression, which lies between {@code low} and {@code high}
   * @param amounts the sum of each event's amounts
   */
  public record Variant(
      String name,
      double share,
      long users,
      long impressions,
      long shown,
      long clicks,
      double rate,
      double low,
      double high,
      Map<String, Double> amounts) {}

  /** One variant as it is counted. */
  public record Arm(String name, double share, VariantSums sums) {}

  public static Outcomes of(List<Arm> arms) {
    long users = arms.stream().mapToLong(arm -> arm.sums().users()).sum();
    List<String> warnings =
        arms.stream()
            .filter(arm -> isOutOfBalance(arm, users, arms.size()))
            .map(
                arm ->
                    String.format(
                        Locale.ROOT,
                        "the split is out of balance: '%s' has %,d of %,d users, but a share of %.0f%%; check that every variant's impressions are sent",
                        arm.name(),
                        arm.sums().users(),
                        users,
                        100 * arm.share()))
            .toList();
    String winner =
        arms.stream()
            .filter(arm -> warnings.isEmpty() && beatsAll(arm, arms))
            .map(Arm::name)
            .findAny()
            .orElse(null);
    return new Outcomes(
        arms.stream().map(Outcomes::describe).toList(), winner, warnings.isEmpty(), warnings);
  }

  private static Variant describe(Arm arm) {
    VariantSums sums = arm.sums();
    VariantSums.Totals total = sums.total();
    double margin = bound(sums.users(), ERROR) * Math.sqrt(sums.variance());
    double most = total.shown() / (double) Math.max(1, total.impressions());
    Map<String, Double> amounts = new TreeMap<>();
    total
        .amounts()
        .forEach((event, amount) -> amounts.put(event, amount / (double) ListChange.AMOUNT_UNIT));
    return new Variant(
        arm.name(),
        arm.share(),
        sums.users(),
        total.impressions(),
        total.shown(),
        total.clicks(),
        sums.rate(),
        Math.max(0, sums.rate() - margin),
        Math.min(most, sums.rate() + margin),
        amounts);
  }

  private static boolean beatsAll(Arm arm, List<Arm> arms) {
    return arms.size() > 1
        && arms.stream()
            .allMatch(
                other ->
                    other.equals(arm) || beats(arm.sums(), other.sums(), 2 * ERROR / arms.size()));
  }

  private static boolean beats(VariantSums one, VariantSums other, double error) {
    long fewer = Math.min(one.users(), other.users());
    return fewer >= FEWEST_USERS
        && one.rate() - other.rate()
            > bound(2 * fewer, error) * Math.sqrt(one.variance() + other.variance());
  }

  private static boolean isOutOfBalance(Arm arm, long users, int arms) {
    double due = users * arm.share();
    return Math.abs(arm.sums().users() - due)
        > bound(users, ERROR_OF_BALANCE / arms) * Math.sqrt(due * (1 - arm.share()) + 1);
  }

  /** How many standard errors an estimate ever strays by, but for this chance. */
  private static double bound(long users, double error) {
    double size = Math.max(1, users) / MIXTURE_USERS;
    return Math.sqrt((1 + 1 / size) * Math.log((1 + size) / (error * error)));
  }
}
