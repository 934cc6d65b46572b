package io.medley.solvers.personal.training;

import io.medley.solvers.personal.model.Scorer;
import io.medley.solvers.personal.retrieve.Evidence;
import io.medley.solvers.personal.retrieve.Signal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/** The signals that the sources have given so far. Each has a column in every {@link Example}. */
final class Columns {
  private final Map<String, Integer> numbers = new HashMap<>();

  /** Without their values, which would keep a query alive. */
  private final List<Signal> signals = new ArrayList<>();

  List<Signal> signals() {
    return signals;
  }

  List<String> names() {
    return signals.stream().map(Signal::name).toList();
  }

  /** By column, each candidate's value. That of a signal which is all zeros is empty. */
  float[][] values(List<Evidence> evidence, int[] candidates) {
    List<Signal> given = evidence.stream().flatMap(source -> source.signals().stream()).toList();
    for (Signal signal : given) {
      if (numbers.putIfAbsent(signal.name(), numbers.size()) == null) {
        signals.add(signal.withValue(item -> 0));
      }
    }
    float[][] values = new float[numbers.size()][];
    Arrays.fill(values, Example.ZEROS);
    for (Signal signal : given) {
      float[] column = new float[candidates.length];
      boolean any = false;
      for (int i = 0; i < column.length; i++) {
        column[i] = (float) signal.value().applyAsDouble(candidates[i]);
        any |= column[i] != 0;
      }
      values[numbers.getOrDefault(signal.name(), 0)] = any ? column : Example.ZEROS;
    }
    return values;
  }

  /** By a signal's name, its value for the example's candidate in each place. */
  Function<String, IntToDoubleFunction> valuesOf(Example example) {
    return name -> {
      float[] column = example.column(numbers.getOrDefault(name, Integer.MAX_VALUE));
      return column.length == 0 ? place -> 0 : place -> column[place];
    };
  }

  /** What the ranker gives the example's candidates under this scorer. */
  double[] scores(Scorer scorer, Example example) {
    double[] scores = new double[example.gains().length];
    for (int number = 0; number < signals.size(); number++) {
      Signal signal = signals.get(number);
      double weight = scorer.weights().getOrDefault(signal.name(), signal.weight());
      float[] column = example.column(number);
      for (int i = 0; i < column.length && weight != 0; i++) {
        scores[i] += weight * column[i];
      }
    }
    scorer.forest().correct(scores, valuesOf(example));
    return scores;
  }
}
