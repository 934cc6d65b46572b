package io.medley.solvers.outcome;

import io.medley.solvers.catalog.Entry;
import io.medley.solvers.catalog.NumberedItems;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** How one user's own clicks and skips shift their chance of clicking other items. */
final class Leanings {
  /** What the items of a long history say overlaps; at this length each counts half. */
  private static final double HALF_WEIGHT_ITEMS = 50;

  /** How far one user's liking for traits is expected to differ from everybody's. */
  private static final Traits.Variances OF_A_USER = new Traits.Variances(0.3, 0.6, 0.12);

  /** The variance of a user's liking for an item that no trait explains. */
  private static final double UNEXPLAINED = 0.5;

  /** Traits are weighed on so many of the items that were shown last. */
  private static final int MOST_SAMPLES = 200;

  private static final double LEAST_LIFT = 0.2;

  /** By id, what is added to an item's rate. */
  private final Map<String, Double> shifts = new HashMap<>();

  private final TraitWeights byTraits;

  Leanings(Rates rates, Exposure user, NumberedItems items) {
    List<Exposure.Seen> seen = user.items();
    int[] numbers = seen.stream().mapToInt(one -> items.find(one.item())).toArray();
    double[] rate = new double[seen.size()];
    Arrays.setAll(
        rate,
        i ->
            numbers[i] < 0 ? rates.ownRate(seen.get(i).item()) : rates.rate(items.get(numbers[i])));
    List<TraitWeights.Sample> samples = new ArrayList<>();
    double eagerness =
        Tastes.eagerness(
            (double) seen.stream().filter(Exposure.Seen::clicked).count(),
            Arrays.stream(rate).sum());
    double scale = 1 / Math.max(0.5, eagerness) / (1 + seen.size() / HALF_WEIGHT_ITEMS);
    for (int i = 0; i < rate.length; i++) {
      int click = seen.get(i).clicked() ? 1 : 0;
      double due = eagerness * rate[i];
      if (numbers[i] >= 0 && i < MOST_SAMPLES) {
        samples.add(
            new TraitWeights.Sample(items.get(numbers[i]), click, due, 1 - Math.min(0.9, due)));
      }
      Rates.Item item = rates.find(seen.get(i).item());
      for (int link = 0; item != null && link < item.linked().length; link++) {
        shifts.merge(
            rates.items.get(item.linked()[link]).id(),
            scale * (click - due) * item.links()[link],
            Double::sum);
      }
    }
    byTraits = new TraitWeights(rates.byTraits.traits(), OF_A_USER).fit(samples, UNEXPLAINED);
  }

  /** What the rate of an item is multiplied by for this user. */
  double lift(Entry item, double rate) {
    return Rates.lifted(rate, byTraits.lift(item))
        / rate
        * Math.max(LEAST_LIFT, 1 + shifts.getOrDefault(item.id(), 0.0) / rate);
  }

  /** The items that the user's clicks speak for, the strongest first. */
  Stream<String> favoured() {
    return shifts.entrySet().stream()
        .filter(shift -> shift.getValue() > 0)
        .sorted(
            Map.Entry.<String, Double>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey);
  }
}
