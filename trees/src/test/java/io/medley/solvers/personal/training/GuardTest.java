package io.medley.solvers.personal.training;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.model.Scorer;
import io.medley.solvers.personal.model.Scorer.Kind;
import io.medley.solvers.personal.retrieve.Evidence;
import io.medley.solvers.personal.retrieve.PopularityRetriever;
import io.medley.solvers.personal.retrieve.Signal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** It is in this module so that trees take part. */
class GuardTest {
  private static final int CANDIDATES = 12;
  private static final Scorer.Basis BASIS = new Scorer.Basis(9, 9);

  private final Columns columns = new Columns();
  private final Random random = new Random(1);

  /** How much a user wants a candidate, from its popularity and from how well it fits. */
  private interface Taste extends DoubleBinaryOperator {}

  @Test
  void treesAreUsedWhereNoWeightedSumWillDo() {
    Taste middling = (popularity, fit) -> -Math.abs(popularity - 0.5);
    Scorer chosen = choose(examples(1_000, middling), examples(200, middling), null);

    assertThat(chosen.kind()).isEqualTo(Kind.TREES);
    assertThat(chosen.trial().ndcg()).isGreaterThan(0.8);
    assertThat(chosen.trial().importance().keySet()).first().isEqualTo(PopularityRetriever.LATELY);
  }

  @Test
  void whatMarksOneHitIsNotTakenForARuleHoweverManyUsersTakeIt() {
    double ofOneHit = weightOfAMarkOnWhatIsTaken(user -> 0);
    double ofManyItems = weightOfAMarkOnWhatIsTaken(user -> user);

    assertThat(ofOneHit).isLessThan(ofManyItems / 2);
  }

  @Test
  void treesAreNotLearnedFromChoicesOfAHandfulOfItems() {
    Taste middling = (popularity, fit) -> -Math.abs(popularity - 0.5);
    List<Example> fitted = examples(1_000, middling);
    fitted.forEach(example -> Arrays.setAll(example.items(), place -> place));

    assertThat(choose(fitted, examples(200, middling), null).kind()).isNotEqualTo(Kind.TREES);
  }

  @Test
  void withFewerExamplesTheSumStands() {
    Taste fitting = (popularity, fit) -> fit;
    Scorer chosen = choose(examples(200, fitting), examples(100, fitting), null);

    assertThat(chosen.kind()).isEqualTo(Kind.LINEAR);
    assertThat(chosen.weights().get("fit")).isGreaterThan(3);
  }

  @Test
  void whatDoesWorseThanAPopularListOnLaterEventsGivesWayToIt() {
    Scorer chosen =
        choose(
            examples(200, (popularity, fit) -> fit),
            examples(100, (popularity, fit) -> popularity),
            null);

    assertThat(chosen.kind()).isEqualTo(Kind.POPULAR);
    assertThat(chosen.trial().ndcg()).isGreaterThan(0.95);
  }

  @Test
  void theScorerInUseStaysOnlyIfItIsBetterOnEventsThatItHasNotSeen() {
    List<Example> odd = examples(200, (popularity, fit) -> popularity);
    List<Example> later = examples(100, (popularity, fit) -> fit - popularity);
    Scorer good = Scorer.untried(Kind.LINEAR, Map.of("fit", 1.0, PopularityRetriever.LATELY, -1.0));
    Scorer.Trial trial = new Scorer.Trial(1, 1, 0, 0, Map.of());
    Scorer older = good.tried(trial, new Scorer.Basis(4, 0));
    Scorer fittedToThem = good.tried(trial, new Scorer.Basis(5, 0));

    assertThat(choose(odd, later, older)).isSameAs(older);
    assertThat(choose(odd, later, fittedToThem).basis()).isEqualTo(BASIS);
  }

  /** Each user takes the first of two candidates, which alone has the mark. */
  private double weightOfAMarkOnWhatIsTaken(IntUnaryOperator itemOfUser) {
    Evidence mark = Evidence.ofSignals(List.of(Signal.ofItem("mark", 0, place -> 1 - place)));
    float[][] values = columns.values(List.of(mark), new int[] {0, 1});
    List<Example> examples =
        IntStream.range(0, 300)
            .mapToObj(user -> new int[] {itemOfUser.applyAsInt(user), -1})
            .map(items -> Example.of(5, items, values, new float[] {1, 0}, new double[] {1}))
            .toList();
    return new Fitting(columns, examples).linear().weights().get("mark");
  }

  private Scorer choose(List<Example> fitted, List<Example> heldOut, Scorer inUse) {
    return new Guard(columns, fitted, heldOut).choose(BASIS, inUse);
  }

  /** At time 5, each user takes the candidate that they want most. */
  private List<Example> examples(int count, Taste taste) {
    List<Example> examples = new ArrayList<>();
    int[] places = IntStream.range(0, CANDIDATES).toArray();
    while (examples.size() < count) {
      double[] popularity = random.doubles(CANDIDATES).toArray();
      double[] fit = random.doubles(CANDIDATES).toArray();
      Evidence evidence =
          Evidence.ofSignals(
              List.of(
                  Signal.shared(PopularityRetriever.LATELY, 1, 0, i -> popularity[i]),
                  Signal.personal("fit", 1, i -> fit[i])));
      double[] wishes = new double[CANDIDATES];
      Arrays.setAll(wishes, i -> taste.applyAsDouble(popularity[i], fit[i]));
      int[] items = random.ints(CANDIDATES, 0, 1_000).toArray();
      float[] gains = new float[CANDIDATES];
      gains[Top.best(wishes)] = 1;
      examples.add(
          Example.of(5, items, columns.values(List.of(evidence), places), gains, new double[] {1}));
    }
    return examples;
  }
}
