package io.medley.solvers.advertising;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.medley.solvers.adaptive.AdaptRandomGreedy;
import io.medley.solvers.adaptive.AdaptiveObjective.Belief;
import io.medley.solvers.advertising.Network.Edge;
import io.medley.solvers.algorithm.Algorithms;
import io.medley.solvers.algorithm.Outcome;
import io.medley.solvers.algorithm.Problem;
import io.medley.solvers.algorithm.SmallProblem;
import io.medley.solvers.algorithm.Tuning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CampaignTest {
  private static final int USERS = 4;
  private static final int PRODUCTS = 3;
  private static final int SIZE = USERS * PRODUCTS;

  @Property(tries = 25, seed = "1")
  void everyAlgorithmKeepsTheLimitsAndReportsTheFormulasRevenue(@ForAll long seed) {
    List<Edge> edges = randomEdges(new Random(seed));
    Campaign campaign = new Campaign(new Network(USERS, edges), PRODUCTS);
    double[] valuations = campaign.drawValuations(seed);
    Problem problem = new Problem(campaign.revenue(valuations), campaign.limits(1, 2));
    double optimum =
        IntStream.range(0, 1 << SIZE)
            .filter(CampaignTest::withinLimits)
            .mapToDouble(set -> formula(edges, valuations, set))
            .max()
            .orElseThrow();

    assertThat(problem.constraint().k()).isEqualTo(2);
    for (String name : Algorithms.names()) {
      Outcome outcome = Algorithms.named(name, Tuning.DEFAULT.withSeed(seed)).solve(problem);
      int set = SmallProblem.mask(outcome.elements());
      assertThat(withinLimits(set)).as(name).isTrue();
      assertThat(outcome.value())
          .as(name)
          .isCloseTo(formula(edges, valuations, set), within(1e-9))
          .isBetween(optimum / problem.constraint().rank() - 1e-9, optimum + 1e-9);
    }
  }

  @Property(tries = 100, seed = "2")
  void aBeliefCountsSeenValuationsAsSeenAndTheRestAtTheirMean(@ForAll long seed) {
    Random random = new Random(seed);
    List<Edge> edges = randomEdges(random);
    Campaign campaign = new Campaign(new Network(USERS, edges), PRODUCTS);
    double[] truth = campaign.drawValuations(seed);
    double[] known = new double[SIZE];
    Arrays.fill(known, 1);
    List<Integer> left = new ArrayList<>(IntStream.range(0, SIZE).boxed().toList());
    Collections.shuffle(left, random);
    Belief belief = campaign.adaptiveRevenue().prior();

    for (int set = 0; !left.isEmpty(); ) {
      for (int e : left) {
        double gain = formula(edges, known, set | 1 << e) - formula(edges, known, set);
        assertThat(belief.expectedGain(e)).isCloseTo(gain, within(1e-9));
      }
      int element = left.remove(0);
      belief.observe(element, campaign.revealedBy(element, truth));
      set |= 1 << element;
      edges.stream()
          .filter(edge -> edge.from() == campaign.user(element))
          .map(edge -> campaign.element(edge.to(), campaign.product(element)))
          .forEach(buyer -> known[buyer] = truth[buyer]);
      assertThat(belief.expectedValue()).isCloseTo(formula(edges, truth, set), within(1e-9));
    }
  }

  @Test
  void anObservationCanRaiseAGainSoThePolicyClaimsNoGuarantee() {
    Campaign campaign =
        new Campaign(new Network(3, List.of(new Edge(0, 2, 1), new Edge(1, 2, 1))), 1);
    Belief belief = campaign.adaptiveRevenue().prior();
    double before = belief.expectedGain(1);

    belief.observe(0, new double[] {10});

    assertThat(belief.expectedGain(1)).isGreaterThan(before);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> belief.observe(1, new double[] {3}))
        .withMessageContaining("was seen to be 10");
    assertThat(
            AdaptRandomGreedy.start(campaign.adaptiveRevenue(), campaign.limits(1, 2), 0)
                .guarantee())
        .isNull();
  }

  @Test
  void valuationsHaveTheTailOfParetoTwo() {
    double[] drawn = new Campaign(new Network(20_000, List.of()), 5).drawValuations(0);

    for (double x : new double[] {0.2, 1, 4}) {
      assertThat(Arrays.stream(drawn).filter(value -> value > x).count() / 1e5)
          .isCloseTo(Math.pow(1 + x, -2), within(0.005));
    }
  }

  @Test
  void aBadEdgeIsNamed() {
    Edge good = new Edge(0, 1, 1);
    for (Edge bad :
        List.of(good, new Edge(1, 1, 1), new Edge(1, 2, 1), new Edge(1, 0, Double.NaN))) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> new Network(2, List.of(good, bad)))
          .withMessageContaining("from " + bad.from() + " to " + bad.to());
    }
  }

  private static List<Edge> randomEdges(Random random) {
    return IntStream.range(0, USERS * USERS)
        .filter(pair -> pair / USERS != pair % USERS && random.nextBoolean())
        .mapToObj(pair -> new Edge(pair % USERS, pair / USERS, random.nextDouble()))
        .toList();
  }

  private static boolean withinLimits(int set) {
    return IntStream.range(0, USERS).allMatch(u -> Integer.bitCount(set & 0x111 << u) <= 1)
        && IntStream.range(0, PRODUCTS).allMatch(p -> Integer.bitCount(set >> USERS * p & 15) <= 2);
  }

  private static double formula(List<Edge> edges, double[] valuations, int set) {
    double revenue = 0;
    for (int buyer = 0; buyer < SIZE; buyer++) {
      int user = buyer % USERS;
      int seeds = set >> (buyer - user);
      double influence =
          edges.stream()
              .filter(edge -> edge.to() == user && (seeds >> edge.from() & 1) == 1)
              .mapToDouble(Edge::weight)
              .sum();
      revenue += (set >> buyer & 1) == 1 ? 0 : valuations[buyer] * Math.sqrt(influence);
    }
    return revenue;
  }
}
