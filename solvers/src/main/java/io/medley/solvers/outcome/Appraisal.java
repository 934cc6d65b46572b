package io.medley.solvers.outcome;

import io.medley.solvers.Internal;
import io.medley.solvers.OptionKeys;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Entry;
import io.medley.solvers.catalog.NumberedItems;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Corrects the relevances of one selection by what became of earlier ones, and picks the items that
 * get a trial. It is for one thread.
 *
 * <p>An item's <em>lift</em> is this user's chance of clicking it, over the usual chance. It
 * multiplies the relevance that the item had. Where the lift is known to say all there is to say,
 * it takes the place of that relevance, which would only repeat what was shown most.
 */
@Internal
public final class Appraisal {
  /** A trial goes by a draw that is about this many standard deviations above the item's rate. */
  static final double OPTIMISM = 1.3;

  private static final double SPREAD_OF_A_DRAW = 0.4;

  /** An item whose rate is known to within this share of it needs no trial. */
  private static final double KNOWN_WITHIN = 0.04;

  /** An item's rate takes over from its relevance as several times so many clicks become due. */
  private static final double TAKEOVER_CLICKS = 3;

  /**
   * Rates differ far less than relevances do. Where they take over they are raised to this power,
   * or variety would trade the best items for ordinary ones.
   */
  private static final double SHARPNESS = 6;

  private static final double LIFT_OF_AN_EARLIER_CLICK = 2;

  /** An item without any relevance has this share of that of the set's weakest member. */
  private static final double LEAST_RELEVANCE = 1e-3;

  private static final int OFFERED = 100;
  private static final int MOST_LOOKED_AT = 2_000;

  private final Rates rates;
  private final Options options;
  private final NumberedItems items;
  private final long now;
  private final long seed;
  private final Leanings leanings;
  private final Map<String, Exposure.Seen> seen = new HashMap<>();

  /** From 0 to 1, how far the rates hold for this user. */
  private final double applicable;

  private double explained;
  private double level = 1;

  /**
   * One user's appraisal of these items.
   *
   * @param liked the items that the user's feedback speaks for, whether shown or not
   */
  public Appraisal(
      Rates rates,
      Exposure user,
      List<String> liked,
      NumberedItems items,
      Options options,
      long now) {
    this.rates = rates;
    this.options = options;
    this.items = items;
    this.now = now;
    seed = 31 * (31 * options.get(OptionKeys.SEED) + user.seed()) + (long) rates.summary.shown();
    leanings = new Leanings(rates, rates.isEmpty() ? Exposure.NONE : user, items);
    user.items().forEach(one -> seen.put(one.item(), one));
    // What a user found without being shown it tells of a taste that no rate has measured.
    applicable =
        liked.isEmpty()
            ? 1
            : rates.summary.untargeted()
                * liked.stream().filter(seen::containsKey).count()
                / liked.size();
  }

  /** Whether there is anything to go by. */
  public static boolean isNeeded(Rates rates, Exposure user) {
    return !rates.isEmpty() || !user.items().isEmpty();
  }

  /** A number from a seed and an item, as if at random. */
  public static SplittableRandom draws(long seed, Entry item) {
    return new SplittableRandom(new SplittableRandom(seed).nextLong() ^ item.hash());
  }

  /** The items that the rates and the user's clicks offer as candidates. */
  public IntStream offers(IntPredicate allowed) {
    return Stream.of(rates.best(), leanings.favoured())
        .flatMapToInt(
            ids ->
                ids.limit(MOST_LOOKED_AT)
                    .mapToInt(items::find)
                    .filter(item -> item >= 0 && allowed.test(item))
                    .limit(OFFERED));
  }

  /**
   * Takes the measure of the candidates. Call it before asking for any relevance.
   *
   * @param weakest the relevance that the set's weakest member would have had
   * @param ownScores whether the items came with scores, which are more than an echo of clicks
   */
  public void calibrate(double weakest, boolean ownScores) {
    level = weakest > 0 ? weakest : 1;
    explained = ownScores ? 0 : rates.summary.explained();
  }

  /** An item's relevance, given the one that it had, which is not negative. */
  public double relevance(int number, double before) {
    Entry item = items.get(number);
    double takeover = takeover(item);
    return Math.min(
        Double.MAX_VALUE,
        remainder(before, takeover)
            * StrictMath.pow(lift(item, 0), 1 + (SHARPNESS - 1) * takeover));
  }

  /** From 0 to 1, how far the relevance that an item had still lets it be tried on this user. */
  public double suitability(int number, double before) {
    return Math.min(1, remainder(before, takeover(items.get(number))));
  }

  /**
   * Whether nothing but lists has told of an item, so that a low relevance is no mark against it.
   *
   * @param users how many have reacted to it
   */
  public boolean isUnproven(int number, double users) {
    Entry item = items.get(number);
    Rates.Item counts = rates.find(item.id());
    boolean scored = item.ownScore() != 0 && !Double.isNaN(item.ownScore());
    return !scored && users <= (counts == null ? 0 : 2 * counts.clicks());
  }

  /**
   * The items that take the places of the set's weakest members, since they may be better.
   *
   * @param members the best items, best first, as many as the set has places
   * @param others those that may be tried
   * @param suitability from 0 to 1
   */
  public int[] trials(int[] members, IntStream others, IntToDoubleFunction suitability) {
    double share = options.explore() * options.size();
    int places =
        share >= 0.5
            ? (int) Math.round(share)
            : new SplittableRandom(seed).nextDouble() < share ? 1 : 0;
    if (places == 0 || rates.isEmpty()) {
      return new int[0];
    }
    record Draw(int item, double worth) {}
    List<Draw> best =
        others
            .filter(item -> isUncertain(items.get(item)))
            .mapToObj(item -> new Draw(item, drawnLift(item) * suitability.applyAsDouble(item)))
            .sorted(Comparator.comparingDouble(Draw::worth).reversed())
            .limit(Math.min(places, members.length))
            .toList();
    return IntStream.range(0, best.size())
        .takeWhile(
            place -> best.get(place).worth() > drawnLift(members[members.length - 1 - place]))
        .map(place -> best.get(place).item())
        .toArray();
  }

  /** The member whose relevance an item on trial is given. The selection may still refuse it. */
  public static int peerOfTrials(int[] members) {
    return members[(members.length - 1) / 2];
  }

  private double remainder(double before, double takeover) {
    return StrictMath.pow(
        Math.max(LEAST_RELEVANCE * takeover, before / level) + Double.MIN_NORMAL, 1 - takeover);
  }

  private double takeover(Entry item) {
    Rates.Item counts = rates.find(item.id());
    double due =
        counts == null ? 0 : Math.max(counts.clicks(), counts.shown() * rates.summary.usual());
    return applicable * Math.max(explained, -StrictMath.expm1(-due / TAKEOVER_CLICKS));
  }

  private boolean isUncertain(Entry item) {
    Rates.Item counts = rates.find(item.id());
    double rate = rates.ownRate(item.id());
    return rates.uncertainty(counts, rate) > KNOWN_WITHIN * rate;
  }

  private double drawnLift(int number) {
    Entry item = items.get(number);
    SplittableRandom random = draws(seed, item);
    // The sum of three uniform draws is close to normal, and the same on every machine.
    double normal = 2 * (random.nextDouble() + random.nextDouble() + random.nextDouble()) - 3;
    return lift(item, OPTIMISM + SPREAD_OF_A_DRAW * normal);
  }

  /** With the item's rate so many standard deviations above its estimate. */
  private double lift(Entry item, double deviations) {
    Rates.Item counts = rates.find(item.id());
    double rate = rates.rate(item);
    double lift =
        (rate + deviations * rates.uncertainty(counts, rate))
            / rates.summary.usual()
            * leanings.lift(item, rate);
    Exposure.Seen own = seen.get(item.id());
    return own == null
        ? lift
        : lift
            * (own.clicked() ? LIFT_OF_AN_EARLIER_CLICK : 1)
            * StrictMath.pow(Math.max(LEAST_RELEVANCE, 1 - options.fatigue()), own.skipsAt(now));
  }
}
