package io.medley.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.experiments.Results.Run;
import io.medley.solvers.algorithm.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ClaimTest {

  @Test
  void luckThatBothSamplesShareAddsNoError() {
    PerSeedValues base = new PerSeedValues(new double[] {10, 1_000});

    PerSeedValues ratio = new PerSeedValues(new double[] {11, 1_100}).over(base);

    assertThat(ratio.mean()).isCloseTo(1.1, within(1e-12));
    assertThat(ratio.standardError()).isCloseTo(0, within(1e-12));
    assertThat(base.standardError()).isCloseTo(495, within(1e-9));
  }

  @Test
  void aMeanWithinTheNoiseDecidesNothing() {
    Claim.Bar above = new Claim.Bar("", 1, 2);

    Claim claim =
        Claim.judge("", "", above, List.of(1), m -> new PerSeedValues(new double[] {0.9, 1.3}));

    assertThat(claim.measured()).isEqualTo("1.100 ± 0.200");
    assertThat(claim.verdict()).isEqualTo("too close to call");
  }

  @Test
  void verdictsFollowTheFiguresOfTheStrongestRival() {
    List<Run> runs = new ArrayList<>();
    for (int m : new int[] {5, 10}) {
      Map<String, Double> utility =
          Map.of(
              Contender.RANDOM, m == 5 ? 100.0 : 80.0, Contender.TWIN, 50.0, Contender.SGS, 100.0);
      for (Contender each : Contender.nonAdaptive()) {
        boolean eager = each.kind() == Contender.Kind.EAGER;
        long queries = eager || each.name().equals(Contender.SGS) ? 1_000 : 100;
        Outcome outcome = new Outcome(new int[0], 0, queries, 0, null, null);
        runs.add(
            new Run(
                each.name(), 0, eager, m, 1, 0, utility.getOrDefault(each.name(), 100.0), outcome));
      }
    }

    List<Claim> claims = Claims.of(new Results(StudyKind.MOVIES, "", 1, runs, List.of()));

    assertThat(claims.stream().map(claim -> claim.measured() + ": " + claim.verdict()))
        .containsExactly(
            "0.800 to 1.000: holds at m = 5; does not hold at m = 10",
            "0.800 to 1.000: does not hold",
            "1.00000: does not hold",
            "0.100: holds",
            "1.00000: does not hold",
            "1.00000: does not hold",
            "0.100: holds");
  }
}
