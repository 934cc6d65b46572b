package io.medley.app.evaluate;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.Reaction;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SplitTest {
  private static final FeedbackRules RULES = FeedbackRules.DEFAULT;

  private final Map<String, List<Reaction>> log =
      Map.of("early", clicks(1, 10), "late", clicks(11, 20));

  @Test
  void eachKindHoldsOutWhatItSays() {
    assertThat(Split.of(log, SplitKind.LAST_FIFTH, RULES, 0).heldOut())
        .isEqualTo(Map.of("early", clicks(9, 10), "late", clicks(19, 20)));
    assertThat(Split.of(log, SplitKind.LAST_ITEM, RULES, 0).heldOut())
        .isEqualTo(Map.of("early", clicks(10, 10), "late", clicks(20, 20)));
    assertThat(Split.of(log, SplitKind.TIME, RULES, 0).heldOut())
        .isEqualTo(Map.of("late", clicks(17, 20)));
    assertThat(Split.of(log, SplitKind.RANDOM, RULES, 0).heldOut().get("late"))
        .hasSize(2)
        .isNotEqualTo(clicks(19, 20));
  }

  @Test
  void aHeldOutPurchaseTakesItsEarlierViewWithIt() {
    List<Reaction> visit = List.of(event("b", "view", 1), event("a", "view", 2), buy("b", 3));

    assertThat(hits(visit, RULES)).containsExactly(Set.of("b"));
  }

  @Test
  void whereThereArePurchasesAViewIsNoHit() {
    assertThat(hits(List.of(buy("a", 1), event("b", "view", 2)), RULES)).isEmpty();
  }

  @Test
  void aRepeatIsAHitOnlyOnceTheItemMayReturn() {
    FeedbackRules weekly = new FeedbackRules(Map.of(), Duration.ofMillis(7), null);

    assertThat(hits(List.of(buy("milk", 1), buy("milk", 8)), weekly))
        .containsExactly(Set.of("milk"));
    assertThat(hits(List.of(buy("milk", 1), buy("milk", 7)), weekly)).isEmpty();
  }

  private static List<Set<String>> hits(List<Reaction> reactions, FeedbackRules rules) {
    Split split = Split.of(Map.of("u", reactions), SplitKind.LAST_ITEM, rules, 0);
    return TestUser.allOf(split, split.histories(rules), rules, 4).stream()
        .map(TestUser::hits)
        .toList();
  }

  private static Reaction buy(String item, long time) {
    return event(item, "purchase", time);
  }

  private static Reaction event(String item, String name, long time) {
    return Reaction.event(item, name, 1, time);
  }

  private static List<Reaction> clicks(long from, long to) {
    return LongStream.rangeClosed(from, to).mapToObj(t -> event("i" + t, "click", t)).toList();
  }
}
