package io.medley.solvers.outcome;

import io.medley.solvers.catalog.Entry;
import io.medley.solvers.catalog.Label;
import io.medley.solvers.catalog.NumberedItems;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** How one user's own clicks and skips shift their chance of clicking other items. */
final class Leanings {
  /** What the items of a long history say overlaps; at this length each counts half. */
  private static final double HALF_WEIGHT_ITEMS = 50;

  /** A user's liking for a label counts half once so many clicks on it were due. */
  private static final double LABEL_PRIOR_CLICKS = 3;

  private static final double LEAST_LIFT = 0.2;

  /** By id, what is added to an item's rate. */
  private final Map<String, Double> shifts = new HashMap<>();

  /** By a label's key, the user's clicks on it and those that were due. */
  private final Map<String, double[]> labels = new HashMap<>();

  Leanings(Rates rates, Exposure user, NumberedItems items) {
    List<Exposure.Seen> seen = user.items();
    List<List<Label>> labelsOfSeen =
        seen.stream().map(one -> RateLearner.labelsOf(one.item(), items)).toList();
    double[] rate = new double[seen.size()];
    Arrays.setAll(rate, i -> rates.rate(seen.get(i).item(), labelsOfSeen.get(i)));
    double eagerness =
        Tastes.eagerness(
            (double) seen.stream().filter(Exposure.Seen::clicked).count(),
            Arrays.stream(rate).sum());
    double scale = 1 / Math.max(0.5, eagerness) / (1 + seen.size() / HALF_WEIGHT_ITEMS);
    for (int i = 0; i < rate.length; i++) {
      int click = seen.get(i).clicked() ? 1 : 0;
      double due = eagerness * rate[i];
      for (Label label : labelsOfSeen.get(i)) {
        double[] sums = labels.computeIfAbsent(label.key(), unused -> new double[2]);
        sums[0] += click;
        sums[1] += due;
      }
      Rates.Item item = rates.find(seen.get(i).item());
      for (int link = 0; item != null && link < item.linked().length; link++) {
        shifts.merge(
            rates.items.get(item.linked()[link]).id(),
            scale * (click - due) * item.links()[link],
            Double::sum);
      }
    }
  }

  /** What the rate of an item is multiplied by for this user. */
  double lift(Entry item, double rate) {
    List<Label> own = item.labels().distinct();
    double sum = 0;
    for (Label label : labels.isEmpty() ? List.<Label>of() : own) {
      double[] sums = labels.get(label.key());
      sum +=
          sums == null
              ? 0
              : StrictMath.log((sums[0] + LABEL_PRIOR_CLICKS) / (sums[1] + LABEL_PRIOR_CLICKS));
    }
    double byLabels = sum == 0 ? 1 : StrictMath.exp(sum / Math.sqrt(own.size()));
    return byLabels * Math.max(LEAST_LIFT, 1 + shifts.getOrDefault(item.id(), 0.0) / rate);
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
