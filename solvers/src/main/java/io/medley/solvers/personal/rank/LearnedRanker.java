package io.medley.solvers.personal.rank;

import io.medley.solvers.personal.retrieve.Evidence;
import io.medley.solvers.personal.retrieve.Query;
import io.medley.solvers.personal.retrieve.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;

/**
 * Ranks by a weighted sum of the sources' signals, with the weights that {@link RankerTraining}
 * found for this catalogue. The sum is the logarithm of how likely the user is to take the item.
 */
final class LearnedRanker implements Ranker {
  /** An item whose signals of fit add up to less than this is unwanted, however popular. */
  private static final double REPELLED_BELOW = -0.5;

  private record Weighed(double weight, IntToDoubleFunction value) {}

  @Override
  public IntToDoubleFunction rank(Query query, List<Evidence> evidence) {
    return sum(weigh(query, evidence, signal -> true));
  }

  /** The part of an item's score that says how well it suits this user. */
  static IntToDoubleFunction fit(Query query, List<Evidence> evidence) {
    return sum(weigh(query, evidence, Signal::personal));
  }

  @Override
  public IntPredicate repelled(Query query, List<Evidence> evidence) {
    if (query.profile().items().stream().noneMatch(met -> met.weight() < 0)) {
      return item -> false;
    }
    IntToDoubleFunction fit = fit(query, evidence);
    return item -> fit.applyAsDouble(item) < REPELLED_BELOW;
  }

  private static IntToDoubleFunction sum(List<Weighed> signals) {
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
    for (Weighed signal : weigh(query, evidence, any -> true)) {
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
    return Ranker.likelihood(score, bestScore);
  }

  /** The signals that count for something. */
  private static List<Weighed> weigh(
      Query query, List<Evidence> evidence, Predicate<Signal> wanted) {
    // Weights that were learned beside pairs do not suit the other signals alone.
    Map<String, Double> learned =
        query.items().hasPairs() ? query.items().model().weights() : Map.of();
    boolean cold = query.isCold();
    List<Weighed> weighed = new ArrayList<>();
    for (Evidence source : evidence) {
      for (Signal signal : source.signals()) {
        double weight =
            cold ? signal.coldWeight() : learned.getOrDefault(signal.name(), signal.weight());
        if (weight != 0 && wanted.test(signal)) {
          weighed.add(new Weighed(weight, signal.value()));
        }
      }
    }
    return weighed;
  }
}
