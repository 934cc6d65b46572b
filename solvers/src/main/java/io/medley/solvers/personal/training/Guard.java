package io.medley.solvers.personal.training;

import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.model.Scorer;
import io.medley.solvers.personal.retrieve.PopularityRetriever;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a worse scorer out. Each kind is fitted without some examples and judged on those, and only
 * the winner is fitted to all of them.
 */
final class Guard {
  /** With fewer examples that teach, the default weights stand untried. */
  static final int FEWEST_EXAMPLES = 50;

  // By how many standard errors a rival must lead. Less is chance, and the winner still gains the
  // held-out examples. The scorer in use meets a new one every minute, so it needs a clearer lead.
  private static final double LEAD_OF_A_BASELINE = 1;
  private static final double LEAD_OF_THE_ONE_IN_USE = 2;

  /** Trees make each set slower, so a tie goes to the sum. */
  private static final double LEAD_OF_TREES = 0.5;

  /** What is left of the personal weights in a popular list: enough to settle close calls. */
  private static final double CLOSE_CALLS = 0.01;

  private static final int EXAMPLES_FOR_IMPORTANCE = 100;
  private static final int MOST_IMPORTANT = 8;

  private final Columns columns;
  private final List<Example> fitted;
  private final List<Example> heldOut;

  Guard(Columns columns, List<Example> fitted, List<Example> heldOut) {
    this.columns = columns;
    this.fitted = fitted;
    this.heldOut = heldOut;
  }

  /**
   * The scorer to use.
   *
   * @param inUse its rival, which is judged only on examples that are newer than its basis
   */
  Scorer choose(Scorer.Basis basis, @Nullable Scorer inUse) {
    List<Example> all = Stream.concat(fitted.stream(), heldOut.stream()).toList();
    if (heldOut.isEmpty() || all.stream().filter(Example::teaches).count() < FEWEST_EXAMPLES) {
      return Scorer.DEFAULT;
    }
    Fitting fitting = new Fitting(columns, fitted);
    Scorer linear = fitting.linear();
    Scorer boosted = fitting.boosted(linear);
    Scorer learned = leads(boosted, linear, heldOut, LEAD_OF_TREES) ? boosted : linear;
    Scorer lately = popular(PopularityRetriever.LATELY, CLOSE_CALLS);
    Scorer most = popular(PopularityRetriever.EVER, CLOSE_CALLS);
    Scorer best =
        Stream.of(Scorer.DEFAULT, lately, most)
            .filter(baseline -> leads(baseline, learned, heldOut, LEAD_OF_A_BASELINE))
            .max(Comparator.comparingDouble(this::ndcg))
            .orElse(learned);
    if (inUse != null) {
      List<Example> unseen = heldOut.stream().filter(e -> e.time() > inUse.basis().upTo()).toList();
      if (unseen.size() >= FEWEST_EXAMPLES && leads(inUse, best, unseen, LEAD_OF_THE_ONE_IN_USE)) {
        return inUse;
      }
    }
    Scorer chosen = best;
    if (best.equals(learned)) {
      Fitting whole = new Fitting(columns, all);
      chosen = whole.linear();
      chosen = best.kind() == Scorer.Kind.TREES ? whole.boosted(chosen) : chosen;
    }
    Scorer.Trial trial =
        new Scorer.Trial(
            heldOut.size(),
            ndcg(best),
            ndcg(popular(PopularityRetriever.LATELY, 0)),
            ndcg(popular(PopularityRetriever.EVER, 0)),
            importance(chosen));
    return chosen.tried(trial, basis);
  }

  private Scorer popular(String count, double shareOfTheRest) {
    Map<String, Double> weights = new HashMap<>();
    columns.signals().forEach(one -> weights.put(one.name(), shareOfTheRest * one.weight()));
    weights.put(count, 1.0);
    return Scorer.untried(Scorer.Kind.POPULAR, weights);
  }

  private double ndcg(Scorer scorer) {
    return heldOut.stream().mapToDouble(example -> gain(scorer, example)).sum()
        / heldOut.stream().mapToDouble(Example::share).sum();
  }

  private double gain(Scorer scorer, Example example) {
    return example.teaches() ? example.gain(columns.scores(scorer, example)) : 0;
  }

  private boolean leads(Scorer one, Scorer other, List<Example> examples, double standardErrors) {
    double[] leads = examples.stream().mapToDouble(e -> gain(one, e) - gain(other, e)).toArray();
    return mean(leads) > standardErrors * deviation(leads) / Math.sqrt(leads.length);
  }

  /** How far the scores within a list move when each signal in turn is taken away. */
  private Map<String, Double> importance(Scorer scorer) {
    List<String> names = columns.names();
    double[] moves = new double[names.size()];
    for (Example example :
        heldOut.stream().filter(Example::teaches).limit(EXAMPLES_FOR_IMPORTANCE).toList()) {
      double[] with = columns.scores(scorer, example);
      for (int column = 0; column < moves.length; column++) {
        if (example.column(column).length > 0) {
          double[] change = columns.scores(scorer, example.withLevel(column));
          Arrays.setAll(change, place -> change[place] - with[place]);
          moves[column] += deviation(change);
        }
      }
    }
    double total = Arrays.stream(moves).sum();
    Map<String, Double> shares = new LinkedHashMap<>();
    Arrays.stream(Top.of(moves, MOST_IMPORTANT))
        .filter(column -> moves[column] > 0)
        .forEach(column -> shares.put(names.get(column), moves[column] / total));
    return shares;
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElse(0);
  }

  private static double deviation(double[] values) {
    double mean = mean(values);
    return Math.sqrt(mean(Arrays.stream(values).map(x -> (x - mean) * (x - mean)).toArray()));
  }
}
