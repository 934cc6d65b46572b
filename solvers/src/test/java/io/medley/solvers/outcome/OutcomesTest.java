package io.medley.solvers.outcome;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OutcomesTest {
  private static final int USERS_BETWEEN_LOOKS = 20;

  @Test
  void equalVariantsThatAreWatchedAllTheTimeRarelyGetAWinner() {
    long winners =
        IntStream.range(0, 1_000).filter(seed -> run(seed, 1, 0.5, 5_000).winner() != null).count();

    assertThat(winners).isLessThanOrEqualTo(50);
  }

  @Test
  void aLiftOfATenthIsFoundAfterAboutFiveThousandUsers() {
    List<Outcomes> ends =
        IntStream.range(0, 41).mapToObj(seed -> run(seed, 1.1, 0.5, 200_000)).toList();

    assertThat(ends).extracting(Outcomes::winner).containsOnly("b");
    assertThat(
            ends.stream()
                .mapToLong(end -> end.variants().get(0).users() + end.variants().get(1).users())
                .sorted()
                .toArray()[20])
        .isBetween(4_000L, 6_000L);
  }

  @Test
  void aSplitThatIsOutOfBalanceIsReportedAndHasNoWinner() {
    Outcomes end = run(1, 1, 0.45, 20_000);

    assertThat(end.balanced()).isFalse();
    assertThat(end.warnings()).first().asString().contains("out of balance", "'a'");
    assertThat(end.winner()).isNull();
  }

  /** Users differ in how often they come, three times on average, and click one list in five. */
  private static Outcomes run(int seed, double lift, double shareOfB, int mostUsers) {
    SplittableRandom random = new SplittableRandom(seed);
    VariantSums[] sums = {VariantSums.NONE, VariantSums.NONE};
    for (int user = 1; ; user++) {
      int arm = random.nextDouble() < shareOfB ? 1 : 0;
      double chance = 0.4 * random.nextDouble() * (arm == 1 ? lift : 1);
      long impressions = 0;
      long clicks = 0;
      do {
        impressions++;
        clicks += random.nextDouble() < chance ? 1 : 0;
      } while (random.nextInt(3) > 0);
      sums[arm] =
          sums[arm].replacing(
              VariantSums.Totals.NONE,
              new VariantSums.Totals(impressions, impressions, clicks, Map.of()));
      if (user % USERS_BETWEEN_LOOKS == 0) {
        Outcomes now =
            Outcomes.of(
                List.of(new Outcomes.Arm("a", 0.5, sums[0]), new Outcomes.Arm("b", 0.5, sums[1])));
        if (now.winner() != null || user >= mostUsers) {
          return now;
        }
      }
    }
  }
}
