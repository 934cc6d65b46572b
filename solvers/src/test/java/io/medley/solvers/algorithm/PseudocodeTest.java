package io.medley.solvers.algorithm;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.algorithm.SmallProblem.Limits;
import io.medley.solvers.algorithm.SmallProblem.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Holds the algorithms to slow, literal forms of themselves, on problems full of ties. */
class PseudocodeTest {
  private static final double NO_FIT = Double.NEGATIVE_INFINITY;

  @Property(tries = 400, seed = "1")
  void randomMultiGreedyAtEpsilonZeroPicksWhatThePlainFormPicks(
      @ForAll long seed,
      @ForAll Limits limits,
      @ForAll Shape shape,
      @ForAll @IntRange(min = 1, max = 3) int setCount) {
    SmallProblem small = SmallProblem.random(seed, limits, shape);
    Tuning tuning = new Tuning(0, seed, setCount, 0.6);

    Outcome plain = solve("random-multi-greedy-plain", tuning, small);

    assertThat(solve("random-multi-greedy", tuning, small).elements()).isEqualTo(plain.elements());
    assertThat(SmallProblem.mask(plain.elements()))
        .isEqualTo(best(small, multiGreedy(small, setCount, new Coin(seed, 0.6))));
  }

  @Property(tries = 200, seed = "2")
  void lazyGreedyPicksWhatGreedyPicks(
      @ForAll long seed, @ForAll Limits limits, @ForAll Shape shape) {
    SmallProblem small = SmallProblem.random(seed, limits, shape);

    assertThat(SmallProblem.mask(solve("greedy", Tuning.DEFAULT, small).elements()))
        .isEqualTo(multiGreedy(small, 1, new Coin(0, 1))[0]);
  }

  @Property(tries = 300, seed = "3")
  void twinGreedyFastGivesAnElementToTheSetWhereItGainsMore(
      @ForAll long seed, @ForAll Limits limits, @ForAll Shape shape) {
    SmallProblem small = SmallProblem.random(seed, limits, shape);
    int[] sets = new int[2];
    double top = small.values()[best(small, 0)];
    double floor = 0.1 / 1.1 / small.family().rank();
    for (double share = 1; share > floor && top > 0; share *= 1 / 1.1) {
      for (int e = 0; e < small.n(); e++) {
        int i = gain(small, sets, 1, e) > gain(small, sets, 0, e) ? 1 : 0;
        sets[i] |= gain(small, sets, i, e) >= share * top ? 1 << e : 0;
      }
    }

    assertThat(SmallProblem.mask(solve("twin-greedy-fast", Tuning.DEFAULT, small).elements()))
        .isEqualTo(best(small, sets));
  }

  @Property(tries = 300, seed = "4")
  void fastSgsGivesAnElementToTheFirstSetWhereItMeetsTheThreshold(
      @ForAll long seed, @ForAll Limits limits, @ForAll Shape shape) {
    SmallProblem small = SmallProblem.random(seed, limits, shape);
    int[] sets = new int[(int) (2 + Math.sqrt(small.family().k() + 2))];
    double top = small.values()[best(small, 0)];
    for (double share = 1; share > 0.1 / small.n() && top > 0; share *= 0.9) {
      for (int e = 0; e < small.n(); e++) {
        for (int i = 0; i < sets.length; i++) {
          sets[i] |= gain(small, sets, i, e) >= share * top ? 1 << e : 0;
        }
      }
    }

    assertThat(SmallProblem.mask(solve("fast-sgs", Tuning.DEFAULT, small).elements()))
        .isEqualTo(best(small, sets));
  }

  @Property(tries = 200, seed = "5")
  void aLazyBaselinePicksWhatItsEagerFormPicksInNoMoreQueries(
      @ForAll long seed, @ForAll Limits limits, @ForAll Shape shape) {
    SmallProblem small = SmallProblem.random(seed, limits, shape);
    for (String name : List.of("repeated-greedy", "twin-greedy-fast", "fast-sgs")) {
      Outcome lazy = solve(name, Tuning.DEFAULT, small);
      Outcome eager = Algorithms.eager(name, Tuning.DEFAULT).solve(small.problem(4));

      assertThat(lazy.elements()).as(name).isEqualTo(eager.elements());
      assertThat(lazy.valueQueries()).as(name).isLessThanOrEqualTo(eager.valueQueries());
    }
  }

  @Property(tries = 200, seed = "6")
  void batchedGreedyThatKeepsEveryBatchLeavesOnlyGainsBelowItsFloor(
      @ForAll long seed, @ForAll Limits limits) {
    SmallProblem small = SmallProblem.random(seed, limits, Shape.COVERAGE);
    Outcome outcome = solve("batched-random-greedy", new Tuning(0.1, seed, null, 1.0), small);
    int[] set = {SmallProblem.mask(outcome.elements())};
    double floor = 0.1 * small.values()[best(small, 0)] / Math.max(1, small.family().rank());

    for (int e = 0; e < small.n(); e++) {
      assertThat(gain(small, set, 0, e)).isLessThanOrEqualTo(floor);
    }
  }

  @Property(tries = 200, seed = "7")
  void randSeqDrawsAMaximalAllowedSequence(@ForAll long seed, @ForAll Limits limits) {
    SmallProblem small = SmallProblem.random(seed, limits, Shape.COVERAGE);
    Oracles oracles = new Oracles(small.problem());
    int[] candidates =
        IntStream.range(0, small.n()).filter(e -> small.family().allows(1 << e)).toArray();

    int[] drawn =
        new RandSeq(oracles, new Rounds(oracles), seed).draw(oracles.newSet(), candidates);

    int set = SmallProblem.mask(drawn);
    assertThat(drawn).doesNotHaveDuplicates();
    assertThat(small.family().allows(set)).isTrue();
    assertThat(Arrays.stream(candidates).filter(e -> small.family().allows(set | 1 << e)).toArray())
        .containsExactlyInAnyOrder(drawn);
  }

  private static Outcome solve(String name, Tuning tuning, SmallProblem small) {
    return Algorithms.named(name, tuning).solve(small.problem());
  }

  private static int[] multiGreedy(SmallProblem small, int setCount, Coin coin) {
    int[] sets = new int[setCount];
    int discarded = 0;
    while (true) {
      double most = 0;
      int pick = -1;
      int into = -1;
      for (int i = 0; i < setCount; i++) {
        for (int e = 0; e < small.n(); e++) {
          if ((discarded >> e & 1) == 0 && gain(small, sets, i, e) > most) {
            most = gain(small, sets, i, e);
            pick = e;
            into = i;
          }
        }
      }
      if (pick < 0) {
        return sets;
      } else if (coin.keeps(pick)) {
        sets[into] |= 1 << pick;
      } else {
        discarded |= 1 << pick;
      }
    }
  }

  private static double gain(SmallProblem small, int[] sets, int i, int element) {
    int grown = sets[i] | 1 << element;
    boolean taken = Arrays.stream(sets).anyMatch(set -> (set >> element & 1) == 1);
    return taken || !small.family().allows(grown)
        ? NO_FIT
        : small.values()[grown] - small.values()[sets[i]];
  }

  /** The first of the best among these sets and the allowed singletons. */
  private static int best(SmallProblem small, int... sets) {
    return IntStream.concat(Arrays.stream(sets), IntStream.range(0, small.n()).map(e -> 1 << e))
        .filter(small.family()::allows)
        .reduce((a, b) -> small.values()[b] > small.values()[a] ? b : a)
        .orElseThrow();
  }
}
