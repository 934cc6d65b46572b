package io.medley.solvers.personal.training;

import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.model.Forest;
import io.medley.solvers.personal.model.Scorer;
import io.medley.solvers.personal.model.Vectors;
import io.medley.solvers.personal.retrieve.Signal;
import io.medley.solvers.personal.training.ChoiceModel.Choice;
import io.medley.solvers.personal.training.ChoiceModel.Prior;
import io.medley.solvers.threads.Cancellation;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Fits the two kinds of scorer to examples. Both lower the loss of the {@link ChoiceModel}. */
final class Fitting {
  private static final @Nullable TreeLearner TREES =
      ServiceLoader.load(TreeLearner.class, TreeLearner.class.getClassLoader())
          .findFirst()
          .orElse(null);

  /** With fewer examples, trees only learn noise. */
  private static final int FEWEST_FOR_TREES = 1_000;

  private final Columns columns;
  private final List<Example> examples;

  Fitting(Columns columns, List<Example> all) {
    this.columns = columns;
    examples = all.stream().filter(Example::teaches).toList();
  }

  /** A weighted sum. The search for it begins at another scorer's weights. */
  Scorer linear(Scorer start) {
    List<Signal> all = columns.signals();
    int[] used = IntStream.range(0, all.size()).filter(i -> all.get(i).isWeighed()).toArray();
    List<Signal> signals = Arrays.stream(used).mapToObj(all::get).toList();
    List<Choice> choices = new ArrayList<>();
    for (Example example : examples) {
      float[][] values = Arrays.stream(used).mapToObj(example::column).toArray(float[][]::new);
      choices.add(new Choice(values, example.targets()));
    }
    double[] fitted =
        new ChoiceModel(signals.stream().map(s -> new Prior(s.weight(), s.isPersonal())).toList())
            .fit(
                choices,
                signals.stream()
                    .mapToDouble(one -> start.weights().getOrDefault(one.name(), one.weight()))
                    .toArray());
    Map<String, Double> weights = new HashMap<>();
    for (int i = 0; i < fitted.length; i++) {
      weights.put(signals.get(i).name(), fitted[i]);
    }
    return Scorer.untried(Scorer.Kind.LINEAR, weights);
  }

  /** The sum with trees that correct it, or the sum itself if none can be learned. */
  Scorer boosted(Scorer linear) {
    if (TREES == null || examples.size() < FEWEST_FOR_TREES) {
      return linear;
    }
    List<String> names = columns.names();
    List<Shortlist> lists = new ArrayList<>();
    FloatBuffer rows = FloatBuffer.allocate(examples.size() * Forest.CANDIDATES * names.size());
    for (Example example : examples) {
      double[] scores = columns.scores(linear, example);
      int[] best = Top.of(scores, Forest.CANDIDATES);
      Shortlist list = Shortlist.of(scores, example.targets(), best);
      if (list.total() > 0) {
        lists.add(list);
        rows.put(Forest.rows(names, columns.valuesOf(example), best));
      }
    }
    boolean[] rising = new boolean[names.size()];
    for (int i = 0; i < rising.length; i++) {
      rising[i] = columns.signals().get(i).isPersonal();
    }
    List<Forest.Tree> trees =
        TREES.fit(
            Arrays.copyOf(rows.array(), rows.position()),
            rising,
            (predictions, slopes, curvatures) -> {
              Cancellation.check();
              int first = 0;
              for (Shortlist list : lists) {
                list.derivatives(first, predictions, slopes, curvatures);
                first += list.scores().length;
              }
            });
    return trees.isEmpty() ? linear : linear.correctedBy(new Forest(names, trees));
  }

  /** The linear scores and the targets of one example's best candidates. */
  private record Shortlist(double[] scores, float[] targets, float total) {
    static Shortlist of(double[] allScores, float[] allTargets, int[] places) {
      float[] targets = new float[places.length];
      for (int i = 0; i < targets.length; i++) {
        targets[i] = allTargets[places[i]];
      }
      double[] scores = Arrays.stream(places).mapToDouble(place -> allScores[place]).toArray();
      return new Shortlist(scores, targets, (float) Vectors.sum(targets));
    }

    void derivatives(int firstRow, double[] predictions, float[] slopes, float[] curvatures) {
      float[] chances = new float[scores.length];
      for (int i = 0; i < chances.length; i++) {
        chances[i] = (float) (scores[i] + predictions[firstRow + i]);
      }
      ChoiceModel.softmax(chances);
      for (int i = 0; i < chances.length; i++) {
        slopes[firstRow + i] = total * chances[i] - targets[i];
        curvatures[firstRow + i] = total * chances[i] * (1 - chances[i]);
      }
    }
  }
}
