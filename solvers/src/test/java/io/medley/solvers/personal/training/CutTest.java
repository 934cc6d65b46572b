package io.medley.solvers.personal.training;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.Log;
import io.medley.solvers.personal.feedback.Profile;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CutTest {
  private static final List<Reaction> SHOPPING =
      List.of(
          buy("milk", 10),
          buy("tea", 10),
          buy("milk", 20),
          buy("milk", 30),
          buy("jam", 30),
          Reaction.event("tea", "refund", 1, 40),
          buy("milk", 50));

  private final Cut cut = new Cut(25, 45);

  @Test
  void theLogBeforeACutIsWhatItWasThenThoughItsItemsWereMetAgain() {
    Log then = log(SHOPPING.subList(0, 3));
    Log now = log(SHOPPING);

    assertThat(Profile.of(cut.before(now).rows().get(0), now, 25))
        .usingRecursiveComparison()
        .isEqualTo(Profile.of(then.rows().get(0), then, 25));
  }

  @Test
  void aVisitHidesThePeriodsEventsWithTheWeightsThatTheyHadThen() {
    Log log = log(SHOPPING);
    Log.Row hidden = cut.visits(log).findFirst().orElseThrow().hidden();

    assertThat(Arrays.stream(hidden.items()).mapToObj(log.ids()::get))
        .containsExactlyInAnyOrder("milk", "jam", "tea");
    assertThat(hidden.times()).containsExactly(30, 30, 40);
    assertThat(hidden.weights()[2]).isNegative();
  }

  @Test
  void aClickNeverSplitsABasket() {
    assertThat(cut.clicks(log(SHOPPING))).map(Case::time).containsExactly(40L);
  }

  private static Log log(List<Reaction> reactions) {
    return Interactions.of(Map.of("u", History.of(reactions, 9))).log();
  }

  private static Reaction buy(String item, long time) {
    return Reaction.event(item, "purchase", 1, time);
  }
}
