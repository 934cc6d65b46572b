package io.medley.solvers.algorithm;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.advertising.Campaign;
import io.medley.solvers.advertising.Network;
import io.medley.solvers.constraint.Constraint;
import io.medley.solvers.objective.Objective;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LazyCandidatesTest {

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.02, 0.1, 0.9})
  void sweepingAndReadingAheadPickAndCountAsSingleQueriesDo(double epsilon) {
    AtomicInteger sweptBatches = new AtomicInteger();
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      int users = 1 + random.nextInt(seed % 10 == 0 ? 1_200 : 60);
      int[] weights = random.ints(5 * users, 20, 24 + 40 * (seed % 2)).toArray();
      int[] overlaps = random.ints(5 * users, 0, 4).toArray();
      Constraint limits = new Campaign(new Network(users, List.of()), 5).limits(1, 1 + seed % 7);
      Algorithm algorithm = new RandomMultiGreedy(new Tuning(epsilon, seed, 1 + seed % 3, 0.7));

      Outcome single =
          algorithm.solve(
              new Problem(new Overlap(weights, overlaps, 1, false, new AtomicInteger()), limits));
      Outcome swept =
          algorithm.solve(
              new Problem(new Overlap(weights, overlaps, 1, true, sweptBatches), limits));
      Outcome readAhead =
          algorithm.solve(
              new Problem(new Overlap(weights, overlaps, 16, false, new AtomicInteger()), limits));

      assertThat(swept).usingRecursiveComparison().isEqualTo(single);
      assertThat(readAhead.elements()).isEqualTo(single.elements());
      assertThat(readAhead.valueQueries()).isEqualTo(single.valueQueries());
    }
    assertThat(sweptBatches).hasValueGreaterThan(100);
  }

  /** Whole weights, less the product of the overlaps of each pair: many ties, and broad falls. */
  private record Overlap(
      int[] weights, int[] overlaps, int batchSize, boolean bulk, AtomicInteger batches)
      implements Objective {

    @Override
    public int size() {
      return weights.length;
    }

    @Override
    public Gains empty() {
      return new Gains() {
        private int load;
        private double value;

        @Override
        public double gain(int element) {
          return weights[element] - (1 + overlaps[element]) * load;
        }

        @Override
        public void gains(int[] elements, int from, int to, double[] gains) {
          batches.addAndGet(load > 0 ? 1 : 0);
          Gains.super.gains(elements, from, to, gains);
        }

        @Override
        public void add(int element) {
          value += gain(element);
          load += 1 + overlaps[element];
        }

        @Override
        public double value() {
          return value;
        }

        @Override
        public int batchSize() {
          return batchSize;
        }

        @Override
        public boolean cheapInBulk() {
          return bulk;
        }
      };
    }
  }
}
