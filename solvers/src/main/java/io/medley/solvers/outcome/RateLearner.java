package io.medley.solvers.outcome;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.Label;
import io.medley.solvers.catalog.NumberedItems;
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

  private static final int MOST_LABELS = 20_000;
  private static final int LONGEST_LABEL = 2_048;
  private static final int TRIALS_OF_EACH_KIND = 100;

  /** An item tells half as much about other items as it ever will once so many clicks were due. */
  private static final double HALF_WEIGHT_CLICKS = 2;

  /** The variance of the items' rates over their squared mean, until enough items show another. */
  private static final double USUAL_SPREAD = 0.3;

  private static final double PRIOR_ITEMS = 20;

  private record Counted(String id, Faded counts, double weight) {}

  /** Hands over users while the reader returns true. */
  public interface Sample {
    void read(Predicate<UserRow> reader);
  }

  private final Snapshot catalog;
  private final long feedbackPairs;
  private final Queue<Counted> counted =
      new PriorityQueue<>(Comparator.comparingDouble(Counted::weight).thenComparing(Counted::id));
  private int lastDay;
  private long allClicks;

  /** Takes how many pairs of a user and an item the catalogue's feedback has in all. */
  public RateLearner(Snapshot catalog, long feedbackPairs) {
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
            items.add(
                new Rates.Item(
                    id,
                    (float) attention.shown(one),
                    (float) Attention.sum(one.clicks()),
                    new int[0],
                    new float[0])));

    double usual = usualRate(items, mean);
    Rates.Summary summary = new Rates.Summary(shown, usual, strength(items, usual), explained(), 0);
    Candidates all = Candidates.all(catalog, Similarity.cosine());
    Map<String, Float> labels = labelRates(items, summary, all);
    Rates unlinked = new Rates(summary, items, labels, List.of());
    Map<String, Double> rates = new HashMap<>();
    items.forEach(item -> rates.put(item.id(), unlinked.rate(item.id(), labelsOf(item.id(), all))));
    ToDoubleFunction<Rates.Item> rate = item -> rates.getOrDefault(item.id(), usual);
    items.sort(Comparator.comparingDouble(rate).reversed());

    Map<String, Integer> numbers = new HashMap<>();
    items.forEach(item -> numbers.put(item.id(), numbers.size()));
    Tastes tastes =
        new Tastes(id -> numbers.getOrDefault(id, -1), items.stream().mapToDouble(rate).toArray());
    users.read(tastes::add);
    tastes.link(items);
    return new Rates(
        new Rates.Summary(
            shown, usual, summary.strength(), summary.explained(), tastes.untargeted()),
        items,
        labels,
        Stream.concat(promising(unlinked, rate), neverShown(unlinked, all)).toList());
  }

  /** Half way between the average item's rate and the average showing's, which favours the good. */
  private static double usualRate(List<Rates.Item> items, double mean) {
    double clicks = mean;
    double weight = 1;
    for (Rates.Item item : items) {
      clicks += item.clicks() / (item.shown() + HALF_WEIGHT_CLICKS / mean);
      weight += item.shown() / (item.shown() + HALF_WEIGHT_CLICKS / mean);
    }
    return Math.min(0.95, (mean + clicks / weight) / 2);
  }

  /** By the method of moments: the more the items differ, the sooner their own clicks count. */
  private static double strength(List<Rates.Item> items, double usual) {
    double excess = PRIOR_ITEMS * USUAL_SPREAD;
    double weight = PRIOR_ITEMS;
    for (Rates.Item item : items) {
      double due = usual * item.shown();
      double scale = (due + HALF_WEIGHT_CLICKS) * (due + HALF_WEIGHT_CLICKS);
      excess += ((item.clicks() - due) * (item.clicks() - due) - due * (1 - usual)) / scale;
      weight += due * due / scale;
    }
    return (1 - usual)
        / usual
        / Math.max(USUAL_SPREAD / 1.5, Math.min(USUAL_SPREAD * 3, excess / weight));
  }

  private double explained() {
    double share = (allClicks + 1.0) / (feedbackPairs + 1);
    return Math.max(0, Math.min(1, (share - 0.5) / 0.4));
  }

  /** Each label's rate beside that of all items. No item counts for more than one in it. */
  private static Map<String, Float> labelRates(
      List<Rates.Item> items, Rates.Summary summary, Candidates all) {
    Map<String, double[]> sums = new TreeMap<>();
    double[] overall = {1, 1};
    for (Rates.Item item : items) {
      double scale = item.shown() + summary.strength();
      List<double[]> own = new ArrayList<>(List.<double[]>of(overall));
      labelsOf(item.id(), all)
          .forEach(label -> own.add(sums.computeIfAbsent(label.key(), unused -> new double[2])));
      for (double[] sum : own) {
        sum[0] += item.clicks() / scale / summary.usual();
        sum[1] += item.shown() / scale;
      }
    }
    Map<String, Float> rates = new HashMap<>();
    sums.entrySet().stream()
        .filter(label -> label.getKey().length() <= LONGEST_LABEL)
        .sorted(Comparator.comparingDouble(label -> -label.getValue()[1]))
        .limit(MOST_LABELS)
        .forEach(
            label -> {
              double due = label.getValue()[1] * overall[0] / overall[1];
              rates.put(
                  label.getKey(), (float) StrictMath.log((label.getValue()[0] + 2) / (due + 2)));
            });
    return rates;
  }

  static List<Label> labelsOf(String id, NumberedItems all) {
    int found = all.find(id);
    return found < 0 ? List.of() : all.get(found).labels().distinct();
  }

  private static Stream<String> promising(Rates rates, ToDoubleFunction<Rates.Item> rate) {
    ToDoubleFunction<Rates.Item> atBest =
        item ->
            rate.applyAsDouble(item)
                + Appraisal.OPTIMISM * rates.uncertainty(item, rate.applyAsDouble(item));
    return rates.items.stream()
        .sorted(Comparator.comparingDouble(atBest).reversed())
        .limit(TRIALS_OF_EACH_KIND)
        .map(Rates.Item::id);
  }

  /** A fair sample, which is another one each time that more has been shown. */
  private static Stream<String> neverShown(Rates rates, Candidates all) {
    int[] items =
        IntStream.range(0, all.size())
            .filter(item -> rates.find(all.get(item).id()) == null)
            .toArray();
    return new SplittableRandom((long) rates.summary.shown())
        .ints(0, Math.max(1, items.length))
        .distinct()
        .limit(Math.min(items.length, TRIALS_OF_EACH_KIND))
        .mapToObj(drawn -> all.get(items[drawn]).id());
  }
}
