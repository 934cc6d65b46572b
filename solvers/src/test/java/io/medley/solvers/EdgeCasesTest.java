package io.medley.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.similarity.Similarity;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class EdgeCasesTest {

  private static Selector from(CatalogItem... items) {
    return Selector.of(Catalog.of(List.of(items)));
  }

  private static CatalogItem item(String id, float... features) {
    return CatalogItem.of(id, List.of(), features);
  }

  private static Selector copies(int count, float... features) {
    return from(
        IntStream.range(0, count)
            .mapToObj(i -> item("" + i, features))
            .toArray(CatalogItem[]::new));
  }

  @ParameterizedTest
  @EnumSource
  void noItemsGiveAnEmptySet(ObjectiveKind objective) {
    Solution solution = from().objective(objective).limit("*", 1).select();

    assertThat(solution.picks()).isEmpty();
    assertThat(List.of(solution.value(), solution.upperBound(), solution.coverage()))
        .containsOnly(0.0);
    assertThat(solution.shortfall()).isEqualTo("0 of 10 items: the catalogue is empty");
  }

  @ParameterizedTest
  @CsvSource({"BALANCED,1", "LOG_DET,1", "GRAPH_CUT,0", "FACILITY_LOCATION,0"})
  void oneItemIsChosenWhereItIsWorthAnything(ObjectiveKind objective, int count) {
    Solution solution = from(item("a", 0.3f, 0.7f, 1.9f)).objective(objective).select();

    assertThat(solution.picks()).hasSize(count);
    assertThat(solution.value()).isEqualTo(count);
    assertThat(solution.meanSimilarity()).isNull();
    assertThat(solution.shortfall())
        .endsWith(
            count == 1 ? "the catalogue has no more" : "would raise the " + objective + " value");
  }

  @ParameterizedTest
  @CsvSource({"BALANCED,8", "LOG_DET,8", "GRAPH_CUT,6", "FACILITY_LOCATION,1"})
  void equalVectorsTieByIdWithNumbersInOrder(ObjectiveKind objective, int count) {
    Solution solution =
        copies(12, 0.1f, 0.7f).objective(objective).size(8).algorithm("greedy").select();

    assertThat(solution.ids()).isEqualTo(IntStream.range(0, count).mapToObj(i -> "" + i).toList());
    assertThat(solution.coverage()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"BALANCED,3", "LOG_DET,3", "GRAPH_CUT,0", "FACILITY_LOCATION,0"})
  void zeroVectorsAreSimilarToNothing(ObjectiveKind objective, int count) {
    Solution solution = copies(5, 0, 0).objective(objective).size(3).select();

    assertThat(solution.picks()).hasSize(count);
    assertThat(solution.coverage()).isZero();
    assertThat(solution.upperBound()).isFinite();
  }

  @Test
  void oppositeVectorsAreUnlikeButNotRewardedForIt() {
    Solution solution = from(item("a", -1, -2), item("b", 1, 2)).diversity(1).select();

    assertThat(solution.meanSimilarity()).isZero();
    assertThat(solution.value()).isEqualTo(2);
  }

  @Test
  void negativeAndHugeScoresRankAsTheyShould() {
    Selector selector =
        from(
            item("low", 1).withScore(-Double.MAX_VALUE),
            item("middle", 1).withScore(-2.0),
            item("high", 1).withScore(Double.MAX_VALUE),
            item("none", 1));

    assertThat(selector.diversity(0).select().ids())
        .containsExactly("high", "middle", "low", "none");
  }

  @ParameterizedTest
  @EnumSource(names = {"BALANCED", "LOG_DET"})
  void aSizeAboveTheCatalogueTakesEverything(ObjectiveKind objective) {
    Solution solution =
        Selector.of(Catalog.of(RandomItems.of(new Random(1), 7, 3)))
            .objective(objective)
            .size(Options.MAX_SIZE)
            .limit("a", 50)
            .select();

    assertThat(solution.picks()).hasSize(7);
    assertThat(solution.shortfall()).isEqualTo("7 of 100000 items: the catalogue has no more");
  }

  @Test
  void aLimitOfZeroBarsALabelAndSparesAnItemWithoutLabels() {
    Solution solution =
        from(CatalogItem.of("x", List.of("Horror"), 1), item("plain", 1))
            .limit("*", 0)
            .size(2)
            .select();

    assertThat(solution.ids()).containsExactly("plain");
    assertThat(solution.shortfall())
        .isEqualTo("1 of 2 items: every other item is blocked by limit Horror=0");
  }

  @Test
  void vectorsFarFromTheOriginKeepTheirDistances() {
    Solution solution =
        from(item("a", 1e6f, 1e6f), item("b", 1e6f + 3, 1e6f + 4))
            .similarity(Similarity.expDistance(0.2))
            .select();

    assertThat(solution.meanSimilarity()).isBetween(Math.exp(-1) - 1e-6, Math.exp(-1) + 1e-6);
  }

  @Test
  void itemsWithoutFeaturesAreChosenByScore() {
    assertThat(from(item("a").withScore(1.0), item("b").withScore(2.0)).size(1).select().ids())
        .containsExactly("b");
  }

  @Test
  void anInterruptedThreadStops() {
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> copies(5, 1).select()).isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }
}
