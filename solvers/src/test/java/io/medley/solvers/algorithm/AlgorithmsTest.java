package io.medley.solvers.algorithm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.medley.solvers.algorithm.SmallProblem.Family;
import java.util.DoubleSummaryStatistics;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlgorithmsTest {
  private static final Problem THREE_SYSTEM =
      SmallProblem.of(1, set -> set, true, new Family(new boolean[] {true, true}, 3, 1)).problem();

  @ParameterizedTest
  @CsvSource({
    "random-multi-greedy, 8.2105",
    "random-multi-greedy-plain, 7.4641",
    "multi-greedy, 8.5053",
    "batched-random-greedy, 10.89",
    "greedy, 4",
    "repeated-greedy, 12.9282",
    "twin-greedy-fast, 8.1",
    "fast-sgs, 16.3627"
  })
  void guaranteesAreThePublishedOnes(String name, double atThree) {
    assertThat(Algorithms.named(name, Tuning.DEFAULT).solve(THREE_SYSTEM).guarantee())
        .isCloseTo(atThree, within(1e-4));
  }

  @Test
  void thePlusFormReportsTheRatioOfAProbabilityBetweenNineTenthsAndOne() {
    DoubleSummaryStatistics ratios =
        LongStream.range(0, 200)
            .mapToObj(seed -> new RandomMultiGreedyPlus(Tuning.DEFAULT.withSeed(seed)))
            .mapToDouble(algorithm -> algorithm.solve(THREE_SYSTEM).guarantee())
            .summaryStatistics();

    assertThat(ratios.getMin()).isBetween(8.444, 8.46);
    assertThat(ratios.getMax()).isBetween(8.78, 8.8);
  }

  @ParameterizedTest
  @CsvSource({
    "random-multi-greedy, 0.1, 1, 0.5",
    "batched-random-greedy, 0.1, , 1",
    "fast-sgs, 0.5, ,",
    "fast-sgs, 0.1, 2,"
  })
  void thereIsNoGuaranteeOutsideTheTheorems(String name, double epsilon, Integer sets, Double p) {
    Algorithm algorithm = Algorithms.named(name, new Tuning(epsilon, 0, sets, p));

    assertThat(algorithm.solve(THREE_SYSTEM).guarantee()).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "greedy, 0.1, 2, , sets",
    "greedy, 0.1, , 0.5, keepProbability",
    "greedy, 0.3, , , epsilon",
    "random-multi-greedy-plain, 0.3, , , epsilon",
    "random-multi-greedy-plus, 0.1, , 0.5, keepProbability",
    "multi-greedy, 0.1, , 0.5, keepProbability",
    "batched-random-greedy, 0, , , epsilon",
    "batched-random-greedy, 0.1, 2, , sets",
    "batched-random-greedy, 0.1, , 1e-9, keepProbability",
    "repeated-greedy, 0.3, , , epsilon",
    "repeated-greedy, 0.1, , 0.5, keepProbability",
    "twin-greedy-fast, 1e-12, , , epsilon",
    "twin-greedy-fast, 0.1, 3, , sets",
    "twin-greedy-fast, 0.1, , 0.5, keepProbability",
    "fast-sgs, 0, , , epsilon",
    "fast-sgs, 0.1, , 0.5, keepProbability",
    "quick-sort, 0.1, , , random-multi-greedy"
  })
  void aRefusalNamesTheAlgorithmAndTheSetting(
      String name, double epsilon, Integer sets, Double p, String setting) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Algorithms.named(name, new Tuning(epsilon, 0, sets, p)))
        .withMessageContainingAll(name, setting);
  }
}
