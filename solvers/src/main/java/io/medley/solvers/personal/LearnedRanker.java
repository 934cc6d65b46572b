package io.medley.solvers.personal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/**
 * Ranks by a weighted sum of the sources' signals, with the weights that {@link RankerTraining}
 * found for this catalogue. The sum is the logarithm of how likely the user is to take the item.
 */
final class LearnedRanker implements Ranker {
  /** A pin or a fallback may outscore the candidates; this keeps its relevance finite. */
  private static final double MOST_LEAD = 5;

  private record Weighed(double weight, IntToDoubleFunction value) {}

  @Override
  public IntToDoubleFunction rank(Query query, List<Evidence> evidence) {
    List<Weighed> signals = weigh(query, evidence);
    return item -> {
      double sum = 0;
      for (Weighed signal : signals) {
        sum += signal.weight() * signal.value().applyAsDouble(item);
      }
      return sum;
    };
  }

  /** It takes one signal at a time, which lets the processor overlap the items' cache misses. */
  @Override
  public double[] rankAll(Query query, List<Evidence> evidence, int[] items) {
    double[] sums = new double[items.length];
    for (Weighed signal : weigh(query, evidence)) {
      for (int i = 0; i < items.length; i++) {
        sums[i] += signal.weight() * signal.value().applyAsDouble(items[i]);
      }
    }
    return sums;
  }

  /**
   * The likelihood itself. A selection then holds on to the few items that are far likelier than
   * the rest, and finds its variety among those that are about equal.
   */
  @Override
  public double relevance(double score, double bestScore) {
    return StrictMath.exp(Math.min(MOST_LEAD, score - bestScore));
  }

  /** The signals that count for something. */
  private static List<Weighed> weigh(Query query, List<Evidence> evidence) {
    // Weights that were learned beside pairs do not suit the other signals alone.
    Map<String, Double> learned =
        query.items().hasPairs() ? query.items().model().weights() : Map.of();
    boolean cold = query.isCold();
    List<Weighed> weighed = new ArrayList<>();
    for (Evidence source : evidence) {
      for (Signal signal : source.signals()) {
        double weight =
            cold ? signal.coldWeight() : learned.getOrDefault(signal.name(), signal.weight());
        if (weight != 0) {
          weighed.add(new Weighed(weight, signal.value()));
        }
      }
    }
    return weighed;
  }
}
