package io.medley.solvers.algorithm;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.algorithm.SmallProblem.Family;
import io.medley.solvers.algorithm.SmallProblem.Limits;
import io.medley.solvers.algorithm.SmallProblem.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class BruteForceTest {
  private static final int SEEDS = 30;

  static List<String> algorithms() {
    return Algorithms.names();
  }

  @ParameterizedTest
  @EnumSource(Limits.class)
  void everyAlgorithmIsFeasibleExactInValueAndWithinItsRatio(Limits limits) {
    for (Shape shape : Shape.values()) {
      for (long instance = 0; instance < 25; instance++) {
        SmallProblem small = SmallProblem.random(Coin.mix(instance), limits, shape);
        for (String name : algorithms()) {
          boolean hasRatio = check(small, name, Tuning.DEFAULT);
          assertThat(hasRatio).as(name).isEqualTo(small.monotone() || !name.equals("greedy"));
        }
      }
    }
  }

  @Property(tries = 150, seed = "1")
  void settingsChosenByHandKeepThoseProperties(
      @ForAll long seed,
      @ForAll Limits limits,
      @ForAll Shape shape,
      @ForAll @IntRange(min = 1, max = 5) int sets,
      @ForAll @DoubleRange(min = 0.2, max = 1) double probability,
      @ForAll @DoubleRange(min = 0.01, max = 0.99) double epsilon) {
    SmallProblem small = SmallProblem.random(seed, limits, shape);
    Tuning loose = Tuning.DEFAULT.withEpsilon(epsilon);
    check(small, "random-multi-greedy", loose.withSets(sets).withKeepProbability(probability));
    check(small, "random-multi-greedy-plain", new Tuning(0, 0, sets, probability));
    check(small, "random-multi-greedy-plus", loose.withSets(sets));
    check(small, "multi-greedy", loose.withSets(sets));
    check(small, "batched-random-greedy", loose.withKeepProbability(probability));
    check(small, "repeated-greedy", Tuning.DEFAULT.withSets(sets));
    check(small, "twin-greedy-fast", loose);
    check(small, "fast-sgs", loose.withSets(sets));
  }

  /** Greedy gets 1.01 of 13 here, which is outside most of the ratios. */
  @ParameterizedTest
  @MethodSource("algorithms")
  void onlyGreedyIsTrappedByAFirstPickThatSpoilsTheRest(String name) {
    Family any = new Family(everything(14), 1, 14);
    SmallProblem trap =
        SmallProblem.of(14, set -> (set & 1) == 1 ? 1.01 : Integer.bitCount(set), false, any);

    assertThat(check(trap, name, Tuning.DEFAULT)).isEqualTo(!name.equals("greedy"));
  }

  @Property(tries = 200, seed = "2")
  void readingAheadChangesNeitherTheSetNorTheValueQueries(
      @ForAll long seed, @ForAll Limits limits, @ForAll Shape shape) {
    SmallProblem small = SmallProblem.random(seed, limits, shape);
    for (String name : algorithms()) {
      Algorithm algorithm = Algorithms.named(name, Tuning.DEFAULT.withSeed(seed));
      Outcome single = algorithm.solve(small.problem(1));
      Outcome batched = algorithm.solve(small.problem(8));

      assertThat(batched.elements()).as(name).isEqualTo(single.elements());
      assertThat(batched.valueQueries()).as(name).isEqualTo(single.valueQueries());
    }
  }

  @Property(tries = 100, seed = "3")
  void doubleGreedyAveragesHalfOfTheBestSubset(@ForAll long seed) {
    SmallProblem cut = SmallProblem.random(seed, Limits.KNAPSACK, Shape.DIRECTED_CUT);
    Family any = new Family(everything(cut.n()), 1, cut.n());
    SmallProblem free = new SmallProblem(cut.n(), cut.values(), false, any);
    Oracles oracles = new Oracles(free.problem());
    Oracles.GrowingSet whole = oracles.newSet();
    SmallProblem.members((1 << cut.n()) - 1).forEach(whole::add);

    double total =
        LongStream.range(0, SEEDS)
            .mapToDouble(coins -> DoubleGreedy.subsetOf(whole, oracles, coins).value())
            .sum();

    assertThat(total / SEEDS).isGreaterThanOrEqualTo(free.optimum() / 2);
  }

  /** Checks each seed's answer and their mean, and says whether there was a ratio to check. */
  private static boolean check(SmallProblem small, String name, Tuning tuning) {
    double total = 0;
    Double ratio = null;
    for (int seed = 0; seed < SEEDS; seed++) {
      Outcome outcome = Algorithms.named(name, tuning.withSeed(seed)).solve(small.problem());
      int set = SmallProblem.mask(outcome.elements());
      assertThat(outcome.elements().length).as(name).isEqualTo(Integer.bitCount(set));
      assertThat(small.family().allows(set)).as(name).isTrue();
      assertThat(outcome.value()).as(name).isEqualTo(small.values()[set]);
      total += outcome.value();
      ratio = outcome.guarantee();
    }
    if (ratio != null) {
      assertThat(total / SEEDS * ratio).as(name).isGreaterThanOrEqualTo(small.optimum());
    }
    return ratio != null;
  }

  private static boolean[] everything(int n) {
    boolean[] allowed = new boolean[1 << n];
    Arrays.fill(allowed, true);
    return allowed;
  }
}
