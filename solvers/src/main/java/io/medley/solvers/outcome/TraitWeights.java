package io.medley.solvers.outcome;

import io.medley.solvers.catalog.Entry;
import io.medley.solvers.threads.Cancellation;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/**
 * How far each of the items' {@link Traits} raises or lowers the logarithm of a click rate. It is a
 * ridge regression, fitted by dual coordinate ascent.
 */
final class TraitWeights {
  private static final int SWEEPS = 8;
  private static final int MOST_STORED = 50_000;

  /**
   * What became of one item.
   *
   * @param due the clicks that it would have had without any trait's help
   * @param variance of one click, over that of a rare one
   */
  record Sample(Entry item, double clicks, double due, double variance) {}

  private static final class Weight {
    double value;
  }

  private record Term(Weight weight, double value) {}

  /** One sample in the fit. */
  private static final class Equation {
    final List<Term> terms = new ArrayList<>();
    double target;
    double noise;
    double squares;
    double dual;

    void relax() {
      double error = target - noise * dual;
      for (Term term : terms) {
        error -= term.weight().value * term.value();
      }
      double step = error / (squares + noise);
      dual += step;
      for (Term term : terms) {
        term.weight().value += step * term.value();
      }
    }
  }

  private final Traits traits;
  private final Traits.Variances variances;
  private final Map<Integer, Weight> weights = new HashMap<>();

  /** Weights that are all 0. */
  TraitWeights(Traits traits, Traits.Variances variances) {
    this.traits = traits;
    this.variances = variances;
  }

  /**
   * Fits them, once.
   *
   * @param unexplained the variance that is an item's own, whatever its traits
   */
  TraitWeights fit(List<Sample> samples, double unexplained) {
    List<Equation> equations = new ArrayList<>();
    for (Sample sample : samples) {
      double middle = (sample.clicks() + sample.due()) / 2;
      Equation equation = new Equation();
      traits.forEach(
          sample.item(),
          variances,
          (trait, value) -> {
            equation.terms.add(
                new Term(weights.computeIfAbsent(trait, unused -> new Weight()), value));
            equation.squares += value * value;
          });
      if (middle > 0 && !equation.terms.isEmpty()) {
        // Close to the logarithm of their ratio, and finite without a click.
        equation.target = (sample.clicks() - sample.due()) / middle;
        equation.noise = sample.variance() / middle + unexplained;
        equations.add(equation);
      }
    }
    Random random = new Random(0);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      Cancellation.check();
      Collections.shuffle(equations, random);
      equations.forEach(Equation::relax);
    }
    return this;
  }

  Traits traits() {
    return traits;
  }

  /** What the item's traits multiply its rate by. */
  double lift(Entry item) {
    if (weights.isEmpty()) {
      return 1;
    }
    Weight sum = new Weight();
    traits.forEach(
        item,
        variances,
        (trait, value) -> {
          Weight weight = weights.get(trait);
          sum.value += weight == null ? 0 : weight.value * value;
        });
    return StrictMath.exp(sum.value);
  }

  /** Keeps only the strongest weights, as they will be once they are stored. */
  TraitWeights pruned() {
    TraitWeights kept = new TraitWeights(traits, variances);
    weights.entrySet().stream()
        .sorted(Comparator.comparingDouble(weight -> -Math.abs(weight.getValue().value)))
        .limit(MOST_STORED)
        .forEach(weight -> kept.put(weight.getKey(), (float) weight.getValue().value));
    return kept;
  }

  void write(DataOutputStream out) throws IOException {
    traits.write(out);
    out.writeInt(weights.size());
    for (Map.Entry<Integer, Weight> weight : new TreeMap<>(weights).entrySet()) {
      out.writeInt(weight.getKey());
      out.writeFloat((float) weight.getValue().value);
    }
  }

  static TraitWeights read(DataInputStream in, Traits.Variances variances) throws IOException {
    TraitWeights read = new TraitWeights(Traits.read(in), variances);
    for (int left = in.readInt(); left > 0; left--) {
      read.put(in.readInt(), in.readFloat());
    }
    return read;
  }

  private void put(int trait, float value) {
    weights.computeIfAbsent(trait, unused -> new Weight()).value = value;
  }
}
