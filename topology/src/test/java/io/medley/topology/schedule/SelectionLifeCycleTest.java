package io.medley.topology.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class SelectionLifeCycleTest {
  private static final List<Consumer<SelectionLifeCycle>> EVENTS =
      List.of(
          cycle -> cycle.request(Trigger.FEEDBACK),
          SelectionLifeCycle::markStale,
          cycle -> cycle.start(0, 0),
          SelectionLifeCycle::abandon,
          cycle -> cycle.succeed(true),
          cycle -> cycle.succeed(false),
          cycle -> cycle.fail(0));

  private final SelectionLifeCycle cycle = new SelectionLifeCycle();

  @Test
  void theEventsMakeExactlyTheMovesOfTheDiagram() {
    Set<String> moves = new HashSet<>();
    Random random = new Random(1);
    for (int step = 0; step < 2_000; step++) {
      SelectionState before = cycle.state();
      Throwable refused =
          catchThrowable(() -> EVENTS.get(random.nextInt(EVENTS.size())).accept(cycle));
      if (cycle.state() != before) {
        assertThat(refused).isNull();
        moves.add(before + ">" + cycle.state());
      }
    }
    assertThat(moves)
        .containsExactlyInAnyOrder(
            "CURRENT>STALE",
            "CURRENT>DUE",
            "STALE>DUE",
            "STALE>SELECTING",
            "DUE>SELECTING",
            "SELECTING>CURRENT",
            "SELECTING>STALE",
            "SELECTING>DUE",
            "SELECTING>OVERTAKEN",
            "SELECTING>FAILED",
            "OVERTAKEN>DUE",
            "FAILED>DUE",
            "FAILED>SELECTING");
  }

  @Test
  void aRequestDuringASelectionIsNotLostAndKeepsItsReason() {
    cycle.request(Trigger.FEED);
    cycle.start(0, 1_000);
    cycle.request(Trigger.FEEDBACK);
    cycle.succeed(true);

    assertThat(cycle.startsAt(5_000)).isZero();
    assertThat(cycle.trigger()).isEqualTo(Trigger.FEEDBACK);
  }

  @Test
  void anIllegalMoveIsRefused() {
    assertThatIllegalStateException().isThrownBy(() -> cycle.start(0, 0));
    assertThatIllegalStateException().isThrownBy(cycle::abandon);
  }
}
