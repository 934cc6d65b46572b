package io.medley.solvers.outcome;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.outcome.ItemCounts.Faded;
import io.medley.solvers.similarity.Similarity;
import io.medley.solvers.threads.Cancellation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Works out a catalogue's {@link Rates} from its items' counts and a sample of its users. */
@Internal
public final class RateLearner {
  /** Of more items than this, those that were shown least count as never shown. */
  private static final int MOST_ITEMS = 100_000;

  private static final int TRIALS_OF_EACH_KIND = 100;

  /** An item tells half as much about other items as it ever will once so many clicks were due. */
  private static final double HALF_WEIGHT_CLICKS = 2;

  /** The variance of the items' rates over their squared mean, until enough items show another. */
  private static final double USUAL_SPREAD = 0.3;

  private static final double PRIOR_ITEMS = 20;

  /** The least that variance is taken to be, once the items' traits have explained their part. */
  private static final double LEAST_SPREAD = 0.1;

  private record Counted(String id, Faded counts, double weight) {}

  /** Hands over users while the reader returns true. */
  public interface Sample {
    void read(Predicate<UserRow> reader);
  }

  private final Snapshot catalog;
  private final long feedbackPairs;
  private final Predicate<String> hasFeedback;
  private final Queue<Counted> counted =
      new PriorityQueue<>(Comparator.comparingDouble(Counted::weight).thenComparing(Counted::id));
  private int lastDay;
  private long allClicks;

  /**
   * A learner for these items.
   *
   * @param feedbackPairs how many pairs of a user and an item the catalogue's feedback has in all
   * @param hasFeedback whether anybody has reacted to the item with an id
   */
  public RateLearner(Snapshot catalog, long feedbackPairs, Predicate<String> hasFeedback) {
    this.hasFeedback = hasFeedback;
    this.catalog = catalog;
    this.feedbackPairs = feedbackPairs;
  }

  public void add(String id, ItemCounts counts) {
    Cancellation.check();
    if (!counts.isEmpty()) {
      Faded faded = counts.faded();
      lastDay = Math.max(lastDay, faded.day());
      allClicks += counts.clicks();
      counted.add(new Counted(id, faded, Attention.sum(faded.shown())));
      if (counted.size() > MOST_ITEMS) {
        counted.remove();
      }
    }
  }

  /** The rates as of the last day on which anything was shown. */
  public Rates learn(Sample users) {
    if (counted.isEmpty()) {
      return Rates.NONE;
    }
    Map<String, Faded> faded = new TreeMap<>();
    counted.forEach(one -> faded.put(one.id(), one.counts().on(lastDay)));
    double shown = faded.values().stream().mapToDouble(one -> Attention.sum(one.shown())).sum();
    double clicks = faded.values().stream().mapToDouble(one -> Attention.sum(one.clicks())).sum();
    double mean = (clicks + 0.5) / (shown + 2);
    Attention attention = new Attention(faded.values(), mean);
    List<Rates.Item> items = new ArrayList<>();
    faded.forEach(
        (id, one) ->
            items.add(new Rates.Item(id, attention.shown(one), Attention.sum(one.clicks()), mean)));

    double usual = usualRate(items, mean);
    Candidates all = Candidates.all(catalog, Similarity.cosine());
    TraitWeights byTraits = byTraits(items, rateOfTheAverageItem(items, mean), all);
    items.replaceAll(
        item -> {
          int found = all.find(item.id());
          double lift = found < 0 ? 1 : byTraits.lift(all.get(found));
          return new Rates.Item(item.id(), item.shown(), item.clicks(), Rates.lifted(usual, lift));
        });
    Rates.Summary summary = new Rates.Summary(shown, usual, strength(items, usual), explained(), 0);
    Rates unlinked = new Rates(summary, items, byTraits, List.of());
    items.sort(Comparator.<Rates.Item>comparingDouble(unlinked::rate).reversed());

    Map<String, Integer> numbers = new HashMap<>();
    items.forEach(item -> numbers.put(item.id(), numbers.size()));
    Tastes tastes =
        new Tastes(
            id -> numbers.getOrDefault(id, -1),
            items.stream().mapToDouble(unlinked::rate).toArray());
    users.read(tastes::add);
    tastes.link(items);
    return new Rates(
        new Rates.Summary(
            shown, usual, summary.strength(), summary.explained(), tastes.untargeted()),
        items,
        byTraits,
        Stream.concat(promising(unlinked), untried(unlinked, all)).toList());
  }

  /** Half way between the average item's rate and the average showing's, which favours the good. */
  private static double usualRate(List<Rates.Item> items, double mean) {
    return Math.min(0.95, (mean + rateOfTheAverageItem(items, mean)) / 2);
  }

  private static double rateOfTheAverageItem(List<Rates.Item> items, double mean) {
    double clicks = mean;
    double weight = 1;
    for (Rates.Item item : items) {
      clicks += item.clicks() / (item.shown() + HALF_WEIGHT_CLICKS / mean);
      weight += item.shown() / (item.shown() + HALF_WEIGHT_CLICKS / mean);
    }
    return Math.min(0.95, clicks / weight);
  }

  /** By the method of moments: the more the items differ, the sooner their own clicks count. */
  private static double strength(List<Rates.Item> items, double usual) {
    double excess = PRIOR_ITEMS * USUAL_SPREAD;
    double weight = PRIOR_ITEMS;
    for (Rates.Item item : items) {
      double due = item.prior() * item.shown();
      double scale = (due + HALF_WEIGHT_CLICKS) * (due + HALF_WEIGHT_CLICKS);
      excess += ((item.clicks() - due) * (item.clicks() - due) - due * (1 - usual)) / scale;
      weight += due * due / scale;
    }
    return (1 - usual)
        / usual
        / Math.max(LEAST_SPREAD, Math.min(USUAL_SPREAD * 3, excess / weight));
  }

  private double explained() {
    double share = (allClicks + 1.0) / (feedbackPairs + 1);
    return Math.max(0, Math.min(1, (share - 0.5) / 0.4));
  }

  private static TraitWeights byTraits(List<Rates.Item> items, double average, Candidates all) {
    List<TraitWeights.Sample> samples = new ArrayList<>();
    for (Rates.Item item : items) {
      int found = all.find(item.id());
      if (found >= 0) {
        samples.add(
            new TraitWeights.Sample(
                all.get(found), item.clicks(), average * item.shown(), 1 - average));
      }
    }
    Traits traits = Traits.of(samples.stream().map(TraitWeights.Sample::item).toList());
    return new TraitWeights(traits, Rates.OF_RATES).fit(samples, LEAST_SPREAD).pruned();
  }

  private static Stream<String> promising(Rates rates) {
    ToDoubleFunction<Rates.Item> atBest =
        item -> rates.rate(item) + Appraisal.OPTIMISM * rates.uncertainty(item, rates.rate(item));
    return rates.items.stream()
        .sorted(Comparator.comparingDouble(atBest).reversed())
        .limit(TRIALS_OF_EACH_KIND)
        .map(Rates.Item::id);
  }

  /** A fair sample of the items that nobody has seen or met; another one whenever more is shown. */
  private Stream<String> untried(Rates rates, Candidates all) {
    int[] items =
        IntStream.range(0, all.size())
            .filter(
                item ->
                    rates.find(all.get(item).id()) == null && !hasFeedback.test(all.get(item).id()))
            .toArray();
    return new SplittableRandom((long) rates.summary.shown())
        .ints(0, Math.max(1, items.length))
        .distinct()
        .limit(Math.min(items.length, TRIALS_OF_EACH_KIND))
        .mapToObj(drawn -> all.get(items[drawn]).id());
  }
}
