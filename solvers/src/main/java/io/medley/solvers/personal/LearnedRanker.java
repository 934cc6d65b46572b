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

  @Override
  public IntToDoubleFunction rank(Query query, List<Evidence> evidence) {
    // Weights that were learned beside pairs do not suit the other signals alone.
    Map<String, Double> learned =
        query.items().hasPairs() ? query.items().model().weights() : Map.of();
    boolean cold = query.isCold();
    List<Signal> signals = new ArrayList<>();
    evidence.forEach(source -> signals.addAll(source.signals()));
    double[] weights = new double[signals.size()];
    for (int i = 0; i < weights.length; i++) {
      Signal signal = signals.get(i);
      weights[i] =
          cold ? signal.coldWeight() : learned.getOrDefault(signal.name(), signal.weight());
    }
    return item -> {
      double sum = 0;
      for (int i = 0; i < weights.length; i++) {
        sum += weights[i] == 0 ? 0 : weights[i] * signals.get(i).value().applyAsDouble(item);
      }
      return sum;
    };
  }

  /**
   * The likelihood itself. A selection then holds on to the few items that are far likelier than
   * the rest, and finds its variety among those that are about equal.
   */
  @Override
  public double relevance(double score, double bestScore) {
    return StrictMath.exp(Math.min(MOST_LEAD, score - bestScore));
  }
}
