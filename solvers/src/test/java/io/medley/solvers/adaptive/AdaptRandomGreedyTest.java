package io.medley.solvers.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.medley.solvers.advertising.Campaign;
import io.medley.solvers.advertising.Network;
import io.medley.solvers.advertising.Network.Edge;
import io.medley.solvers.algorithm.Coin;
import io.medley.solvers.algorithm.SmallProblem;
import io.medley.solvers.algorithm.SmallProblem.Family;
import io.medley.solvers.algorithm.SmallProblem.Limits;
import io.medley.solvers.constraint.Constraint;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class AdaptRandomGreedyTest {
  private static final int N = 5;

  private final Campaign campaign =
      new Campaign(
          new Network(
              4,
              List.of(new Edge(0, 1, 1), new Edge(0, 2, 4), new Edge(3, 2, 1), new Edge(1, 3, 1))),
          2);
  private final Constraint limits = campaign.limits(1, 2);

  @Property(tries = 60, seed = "1")
  void theMeanIsWithinItsRatioOfTheOptimalPolicy(@ForAll long seed, @ForAll Limits kind) {
    Random random = new Random(seed);
    Sensors sensors = Sensors.random(random);
    Family family = SmallProblem.family(random, N, kind);
    double optimum = optimalPolicy(sensors, family, 0, 0);

    double mean = 0;
    for (int coins = 0; coins < 100; coins++) {
      double value = valueOverRealisations(sensors, family, coins);
      assertThat(value).isLessThanOrEqualTo(optimum + 1e-9);
      mean += value / 100;
    }

    double ratio = AdaptRandomGreedy.start(sensors, family, 0).guarantee();
    assertThat(ratio).isCloseTo(Math.pow(1 + Math.sqrt(family.k() + 1), 2), within(1e-9));
    assertThat(mean * ratio).isGreaterThanOrEqualTo(optimum);
  }

  @Property(tries = 200, seed = "2")
  void choosesWhatTossingACoinAtEachPickWouldChoose(@ForAll long seed, @ForAll Limits kind) {
    Random random = new Random(seed);
    Sensors sensors = Sensors.random(random);
    Family family = SmallProblem.family(random, N, kind);
    int working = random.nextInt(1 << N);
    int chosen = 0;
    int left = (1 << N) - 1;
    while (true) {
      int pick = -1;
      double most = 0;
      for (int e = 0; e < N; e++) {
        boolean open = (left >> e & 1) == 1 && family.allows(chosen | 1 << e);
        if (open && sensors.gain(chosen, working & chosen, e) > most) {
          most = sensors.gain(chosen, working & chosen, e);
          pick = e;
        }
      }
      if (pick < 0) {
        break;
      }
      chosen |= new Coin(seed, 0.6).keeps(pick) ? 1 << pick : 0;
      left &= ~(1 << pick);
    }

    assertThat(play(AdaptRandomGreedy.start(sensors, family, seed, 0.6), working))
        .isEqualTo(chosen);
  }

  @Test
  void savingAndResumingAtEveryStepChangesNothing() {
    for (int seed = 0; seed < 20; seed++) {
      double[] valuations = campaign.drawValuations(seed);
      AdaptRandomGreedy steady =
          AdaptRandomGreedy.start(campaign.adaptiveRevenue(), limits, seed, 0.8);
      AdaptRandomGreedy resumed = resume(steady.save());
      while (steady.next().isPresent()) {
        assertThat(resumed.next()).isEqualTo(steady.next());
        double[] state = campaign.revealedBy(steady.next().getAsInt(), valuations);
        steady.observe(state);
        resumed = resume(resumed.save());
        resumed.observe(state);
        resumed = resume(resumed.save());
      }
      assertThat(resumed.next()).isEmpty();
      assertThat(resume(resumed.save()).save()).isEqualTo(steady.save());
    }
  }

  @Test
  void aPolicySavedInFormatOneStillOpens() {
    String fields =
        "4d415247 00000001 00000008 00000002 00000004 0000000000000007 3ff0000000000000"
            + " 0000000000000008 0000000000000008 4020000000000000 ffffffff"
            + " 00000001 00000000 00000002 4000000000000000 4008000000000000 978ea824";

    AdaptRandomGreedy policy = resume(HexFormat.of().parseHex(fields.replace(" ", "")));

    assertThat(policy.chosen()).containsExactly(0);
    assertThat(policy.expectedValue()).isEqualTo(8);
    assertThat(policy.next()).hasValue(campaign.element(1, 1));
  }

  @Test
  void damagedNewerAndForeignStatesAreRefused() {
    AdaptRandomGreedy policy = AdaptRandomGreedy.start(campaign.adaptiveRevenue(), limits, 7, 1);
    policy.next();
    policy.observe(2, 3);
    byte[] saved = policy.save();
    for (int i = 0; i < saved.length; i++) {
      byte[] flipped = saved.clone();
      flipped[i] ^= 2;
      byte[] cut = Arrays.copyOf(saved, i);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> resume(flipped))
          .withMessageContaining(i < 4 ? "not a saved policy" : i < 8 ? "version" : "damaged");
      assertThatIllegalArgumentException().isThrownBy(() -> resume(cut));
    }
    Campaign reweighted =
        new Campaign(new Network(4, List.of(new Edge(0, 1, 1), new Edge(0, 2, 9))), 2);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> AdaptRandomGreedy.resume(reweighted.adaptiveRevenue(), limits, saved))
        .withMessageContaining("another problem");
  }

  @Test
  void aRefusedObservationCanBeReportedAgain() {
    AdaptRandomGreedy policy = AdaptRandomGreedy.start(campaign.adaptiveRevenue(), limits, 0, 1);
    assertThatIllegalStateException().isThrownBy(() -> policy.observe(1, 1));
    assertThat(policy.next()).hasValue(0);

    assertThatIllegalArgumentException().isThrownBy(() -> policy.observe(1));
    assertThatIllegalArgumentException().isThrownBy(() -> policy.observe(1, Double.NaN));
    policy.observe(2, 3);

    assertThat(policy.expectedValue()).isEqualTo(8);
  }

  @Test
  void anInterruptedStepCanBeAskedAgain() {
    AdaptRandomGreedy policy = AdaptRandomGreedy.start(campaign.adaptiveRevenue(), limits, 0, 1);
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(policy::next).isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
    assertThat(policy.next()).hasValue(0);
  }

  private AdaptRandomGreedy resume(byte[] saved) {
    return AdaptRandomGreedy.resume(campaign.adaptiveRevenue(), limits, saved);
  }

  private static double valueOverRealisations(Sensors sensors, Family family, long coins) {
    double total = 0;
    for (int working = 0; working < 1 << N; working++) {
      AdaptRandomGreedy policy = AdaptRandomGreedy.start(sensors, family, coins);
      int chosen = play(policy, working);
      assertThat(policy.chosen().length).isEqualTo(Integer.bitCount(chosen));
      assertThat(policy.expectedValue()).isEqualTo(sensors.value(chosen, working & chosen));
      total += policy.expectedValue();
    }
    return total / (1 << N);
  }

  private static int play(AdaptRandomGreedy policy, int working) {
    while (policy.next().isPresent()) {
      policy.observe(working >> policy.next().getAsInt() & 1);
    }
    return SmallProblem.mask(policy.chosen());
  }

  /** The value of the best of all policies from here on: stop, or choose any element that fits. */
  private static double optimalPolicy(Sensors sensors, Family family, int chosen, int working) {
    double best = sensors.value(chosen, working);
    for (int bit = 1; bit < 1 << N; bit <<= 1) {
      if ((chosen & bit) == 0 && family.allows(chosen | bit)) {
        double fails = optimalPolicy(sensors, family, chosen | bit, working);
        double works = optimalPolicy(sensors, family, chosen | bit, working | bit);
        best = Math.max(best, (fails + works) / 2);
      }
    }
    return best;
  }

  /**
   * Each sensor works half of the time and then covers some spots. Added to that is a cut over the
   * chosen sensors, which makes the function non-monotone unless its weights are all zero.
   */
  private record Sensors(int[] spots, int[] cut) implements AdaptiveObjective {

    static Sensors random(Random random) {
      int[] weights = random.ints(N * N, 0, random.nextBoolean() ? 1 : 4).toArray();
      int[] cut = new int[1 << N];
      Arrays.setAll(
          cut,
          set ->
              IntStream.range(0, N * N)
                  .filter(pair -> (set >> pair / N & 1) > (set >> pair % N & 1))
                  .map(pair -> weights[pair])
                  .sum());
      return new Sensors(random.ints(N, 0, 1 << 12).toArray(), cut);
    }

    double value(int chosen, int working) {
      int covered = 0;
      for (int e = 0; e < N; e++) {
        covered |= (working >> e & 1) * spots[e];
      }
      return Integer.bitCount(covered) + cut[chosen];
    }

    double gain(int chosen, int working, int element) {
      int bit = 1 << element;
      return (value(chosen | bit, working) + value(chosen | bit, working | bit)) / 2
          - value(chosen, working);
    }

    @Override
    public int size() {
      return N;
    }

    @Override
    public boolean adaptiveSubmodular() {
      return true;
    }

    @Override
    public Belief prior() {
      return new Belief() {
        private int chosen;
        private int working;

        @Override
        public double expectedGain(int element) {
          return gain(chosen, working, element);
        }

        @Override
        public void observe(int element, double[] state) {
          chosen |= 1 << element;
          working |= (int) state[0] << element;
        }

        @Override
        public double expectedValue() {
          return value(chosen, working);
        }
      };
    }
  }
}
