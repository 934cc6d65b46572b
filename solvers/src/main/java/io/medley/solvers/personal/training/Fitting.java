package io.medley.solvers.personal.training;

import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.model.Forest;
import io.medley.solvers.personal.model.Scorer;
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

/** Fits the two kinds of scorer to examples. */
final class Fitting {
  private static final @Nullable TreeLearner TREES =
      ServiceLoader.load(TreeLearner.class, TreeLearner.class.getClassLoader())
          .findFirst()
          .orElse(null);

  /** The fewest examples in the sample for a rough fit. It has under twice as many. */
  private static final int FOR_A_ROUGH_FIT = 400;

  /** How many of an example's best candidates the sum is then fitted to. */
  private static final int LEADERS = 40;

  /** With fewer examples, trees only learn noise. */
  private static final int FEWEST_FOR_TREES = 1_000;

  /** Where the users' choices fall on fewer items than this, trees only learn those by heart. */
  private static final int FEWEST_ITEMS_FOR_TREES = 50;

  private final Columns columns;
  private final List<Example> examples;
  private final Crowding crowding;

  Fitting(Columns columns, List<Example> all) {
    this.columns = columns;
    examples = all.stream().filter(Example::teaches).toList();
    crowding = Crowding.of(examples);
  }

  /**
   * A weighted sum. A set shows only the best candidates, so where there are enough examples it is
   * fitted to the order among those, which a rough fit to a sample finds.
   */
  Scorer linear() {
    int stride = Math.max(1, examples.size() / FOR_A_ROUGH_FIT);
    List<Example> sample =
        IntStream.range(0, examples.size() / stride)
            .mapToObj(i -> examples.get(i * stride))
            .toList();
    Scorer rough = fit(sample, Scorer.DEFAULT);
    return stride == 1 ? rough : fit(leadersBy(rough), rough);
  }

  private List<Example> leadersBy(Scorer scorer) {
    return examples.stream()
        .map(example -> example.among(Top.of(columns.scores(scorer, example), LEADERS)))
        .filter(Example::teaches)
        .toList();
  }

  /** The weights are drawn towards those of the scorer that is given. */
  private Scorer fit(List<Example> some, Scorer assumed) {
    List<Signal> all = columns.signals();
    int[] used = IntStream.range(0, all.size()).filter(i -> all.get(i).isWeighed()).toArray();
    List<Signal> signals = Arrays.stream(used).mapToObj(all::get).toList();
    List<Choice> choices = new ArrayList<>();
    for (Example example : some) {
      float[][] values = Arrays.stream(used).mapToObj(example::column).toArray(float[][]::new);
      choices.add(new Choice(values, example.targets()));
    }
    double[] fitted =
        new ChoiceModel(signals.stream().map(one -> prior(one, assumed)).toList()).fit(choices);
    Map<String, Double> weights = new HashMap<>();
    for (int i = 0; i < fitted.length; i++) {
      weights.put(signals.get(i).name(), fitted[i]);
    }
    return Scorer.untried(Scorer.Kind.LINEAR, weights);
  }

  private Prior prior(Signal signal, Scorer assumed) {
    double firmness = signal.kind() == Signal.Kind.OF_ITEM ? crowding.choicesOfAnItem() : 1;
    return new Prior(
        assumed.weights().getOrDefault(signal.name(), signal.weight()),
        firmness,
        signal.isPersonal());
  }

  /** The sum with trees that correct it, or the sum itself if none can be learned. */
  Scorer boosted(Scorer linear) {
    if (TREES == null
        || examples.size() < FEWEST_FOR_TREES
        || crowding.items() < FEWEST_ITEMS_FOR_TREES) {
      return linear;
    }
    List<String> names = columns.names();
    List<Shortlist> lists = new ArrayList<>();
    FloatBuffer rows = FloatBuffer.allocate(examples.size() * Forest.CANDIDATES * names.size());
    for (Example example : examples) {
      double[] scores = columns.scores(linear, example);
      int[] best = Top.of(scores, Forest.CANDIDATES);
      Shortlist list = new Shortlist(example, scores, best);
      if (list.teaches()) {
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
                first += list.size();
              }
            });
    return trees.isEmpty() ? linear : linear.correctedBy(new Forest(names, trees));
  }
}
