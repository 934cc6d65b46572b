package io.medley.solvers.personal.rank;

import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.model.Scorer;
import io.medley.solvers.personal.retrieve.Evidence;
import io.medley.solvers.personal.retrieve.Query;
import io.medley.solvers.personal.retrieve.Signal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * Ranks by the {@link Scorer} that was learned for this catalogue: a weighted sum of the sources'
 * signals, which trees may correct for the best candidates. A score is the logarithm of how likely
 * the user is to take the item.
 */
final class LearnedRanker implements Ranker {
  /** An item whose signals of fit add up to less than this is unwanted, however popular. */
  private static final double REPELLED_BELOW = -0.5;

  private record Weighed(double weight, IntToDoubleFunction value) {}

  @Override
  public IntToDoubleFunction rank(Query query, List<Evidence> evidence) {
    return sum(weigh(query, scorer(query), signals(evidence)));
  }

  /** The part of an item's score that says how well it suits this user. */
  static IntToDoubleFunction fit(Query query, List<Evidence> evidence) {
    Scorer scorer = scorer(query);
    List<Signal> personal = signals(evidence);
    personal.removeIf(signal -> !signal.isPersonal());
    // A popular list has no view on that.
    return sum(
        weigh(query, scorer.kind() == Scorer.Kind.POPULAR ? Scorer.DEFAULT : scorer, personal));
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
    Scorer scorer = scorer(query);
    boolean cold = query.isCold();
    boolean hasTrees = !scorer.forest().trees().isEmpty();
    Map<String, IntToDoubleFunction> byPlace = new HashMap<>();
    double[] sums = new double[items.length];
    for (Signal signal : signals(evidence)) {
      double weight = weight(signal, scorer, cold);
      IntToDoubleFunction value = signal.value();
      if (weight != 0) {
        float[] column = new float[items.length];
        for (int i = 0; i < items.length; i++) {
          double own = value.applyAsDouble(items[i]);
          column[i] = (float) own;
          sums[i] += weight * own;
        }
        byPlace.put(signal.name(), place -> column[place]);
      } else if (hasTrees) {
        byPlace.put(signal.name(), place -> value.applyAsDouble(items[place]));
      }
    }
    scorer.forest().correct(sums, name -> byPlace.getOrDefault(name, place -> 0));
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

  private static Scorer scorer(Query query) {
    Model model = query.items().model();
    // What was learned beside pairs does not suit the other signals alone.
    return query.isCold() || !query.items().hasPairs()
        ? Scorer.DEFAULT
        : model.scorers().choose(query.profile(), model.pace());
  }

  private static List<Signal> signals(List<Evidence> evidence) {
    List<Signal> signals = new ArrayList<>();
    evidence.forEach(source -> signals.addAll(source.signals()));
    return signals;
  }

  private static double weight(Signal signal, Scorer scorer, boolean cold) {
    return cold
        ? signal.coldWeight()
        : scorer.weights().getOrDefault(signal.name(), signal.weight());
  }

  /** The signals that count for something. */
  private static List<Weighed> weigh(Query query, Scorer scorer, List<Signal> signals) {
    boolean cold = query.isCold();
    List<Weighed> weighed = new ArrayList<>();
    for (Signal signal : signals) {
      double weight = weight(signal, scorer, cold);
      if (weight != 0) {
        weighed.add(new Weighed(weight, signal.value()));
      }
    }
    return weighed;
  }
}
