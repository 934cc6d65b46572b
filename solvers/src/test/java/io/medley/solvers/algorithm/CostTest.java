package io.medley.solvers.algorithm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.solvers.constraint.Constraint;
import io.medley.solvers.objective.Objective;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Queries, rounds and stopping, on problems too large for brute force. */
class CostTest {
  private final AtomicLong gainsAsked = new AtomicLong();
  private final AtomicLong fitsAsked = new AtomicLong();
  private Runnable onGain = () -> {};

  static List<String> algorithms() {
    return Algorithms.names();
  }

  /** Every pick lowers every gain here, so exact lazy evaluation breaks the bound. */
  @Test
  void acceleratedQueriesStayWithinThePapersBoundAsNGrowsTenfold() {
    int rank = 300;
    double epsilon = 0.3;
    double updates = Math.ceil(Math.log(2 * rank / epsilon) / Math.log(1 + epsilon));
    double perElement = 1 + 2 * (updates + 1);
    Algorithm accelerated = new RandomMultiGreedy(Tuning.DEFAULT.withEpsilon(epsilon));

    for (int n : new int[] {1_000, 10_000}) {
      Outcome outcome = accelerated.solve(problem(n, rank));
      assertThat(outcome.elements()).hasSize(rank);
      assertThat((double) outcome.valueQueries()).isBetween((double) n, perElement * n);
      assertThat((double) outcome.independenceQueries()).isLessThan((perElement + 2) * n);
    }
    Algorithm exact = new RandomMultiGreedy(Tuning.DEFAULT.withEpsilon(0));
    assertThat((double) exact.solve(problem(1_000, rank)).valueQueries())
        .isGreaterThan(perElement * 1_000);
  }

  @Test
  void acceleratedPicksWhatThePlainFormPicksWithTheSameCoins() {
    for (int seed = 0; seed < 5; seed++) {
      Tuning tuning = new Tuning(0, seed, null, 0.7);
      assertThat(new RandomMultiGreedy(tuning).solve(problem(1_000, 25)).elements())
          .hasSize(25)
          .isEqualTo(new PlainRandomMultiGreedy(tuning).solve(problem(1_000, 25)).elements());
    }
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void reportedQueriesAreThoseThatTheOraclesSaw(String name) {
    Outcome outcome = Algorithms.named(name, Tuning.DEFAULT).solve(problem(500, 20));

    assertThat(outcome.valueQueries()).isEqualTo(gainsAsked.get());
    assertThat(outcome.independenceQueries()).isEqualTo(fitsAsked.get());
    assertThat(outcome.rounds() != null).isEqualTo(name.equals("batched-random-greedy"));
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void noElementsOrNoRoomGiveTheEmptySet(String name) {
    Algorithm algorithm = Algorithms.named(name, Tuning.DEFAULT);

    assertThat(algorithm.solve(problem(0, 5)).elements()).isEmpty();
    assertThat(algorithm.solve(problem(5, 0)).elements()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void anInterruptStopsTheRun(String name) {
    Thread solver = Thread.currentThread();
    onGain =
        () -> {
          if (gainsAsked.get() > 2_005 && Thread.currentThread() == solver) {
            solver.interrupt();
          }
        };
    try {
      assertThatThrownBy(() -> Algorithms.named(name, Tuning.DEFAULT).solve(problem(2_000, 500)))
          .isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  void theQueriesOfARoundOverlapInTime() {
    CountDownLatch twoInside = new CountDownLatch(2);
    onGain =
        () -> {
          twoInside.countDown();
          try {
            assertThat(twoInside.await(30, TimeUnit.SECONDS)).isTrue();
          } catch (InterruptedException e) {
            throw new AssertionError(e);
          }
        };

    assertThat(new BatchedRandomGreedy(Tuning.DEFAULT).solve(problem(200, 5)).rounds())
        .isPositive();
  }

  @Test
  void roundsGrowMuchMoreSlowlyThanTheSet() {
    Algorithm batched = new BatchedRandomGreedy(Tuning.DEFAULT);
    Outcome small = batched.solve(problem(10_000, 200));
    Outcome large = batched.solve(problem(10_000, 2_000));

    assertThat(large.elements()).hasSize(10 * small.elements().length);
    assertThat(large.rounds()).isBetween(small.rounds(), 5 * small.rounds());
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void theMostExtremeSettingsThatAreAcceptedStillFinish(String name) {
    List<Tuning> extremes =
        List.of(
            Tuning.DEFAULT.withEpsilon(Double.MIN_VALUE),
            Tuning.DEFAULT.withEpsilon(0.001),
            Tuning.DEFAULT.withEpsilon(Math.nextDown(1.0)),
            Tuning.DEFAULT.withSets(Tuning.MAX_SETS),
            Tuning.DEFAULT.withKeepProbability(Double.MIN_VALUE),
            Tuning.DEFAULT.withKeepProbability(0.01));
    for (Tuning tuning : extremes) {
      Algorithm algorithm;
      try {
        algorithm = Algorithms.named(name, tuning);
      } catch (IllegalArgumentException refusal) {
        assertThat(refusal).hasMessageContaining(name);
        continue;
      }
      Outcome outcome = algorithm.solve(problem(300, 10));
      assertThat(outcome.elements()).isNotEmpty();
      assertThat(outcome.guarantee() == null || Double.isFinite(outcome.guarantee())).isTrue();
    }
  }

  /** Nearly equal weights, less a penalty on the square of the size; at most {@code rank} fit. */
  private Problem problem(int n, int rank) {
    double[] weights = new Random(n).doubles(n, 1, 1.001).toArray();
    Objective objective =
        new Objective() {
          @Override
          public int size() {
            return n;
          }

          @Override
          public Gains empty() {
            return penalisedSum(weights, 0.9 / Math.max(1, rank));
          }
        };
    return new Problem(objective, new AtMost(rank, fitsAsked));
  }

  private Objective.Gains penalisedSum(double[] weights, double penalty) {
    return new Objective.Gains() {
      private int size;
      private double value;

      @Override
      public double gain(int element) {
        gainsAsked.incrementAndGet();
        onGain.run();
        return weights[element] - penalty * size;
      }

      @Override
      public void add(int element) {
        value += weights[element] - penalty * size++;
      }

      @Override
      public double value() {
        return value;
      }
    };
  }

  private record AtMost(int rank, AtomicLong asked) implements Constraint {
    @Override
    public int k() {
      return 1;
    }

    @Override
    public Room empty() {
      return new Room() {
        private int size;

        @Override
        public boolean fits(int element) {
          asked.incrementAndGet();
          return size < rank;
        }

        @Override
        public void add(int element) {
          size++;
        }
      };
    }
  }
}
