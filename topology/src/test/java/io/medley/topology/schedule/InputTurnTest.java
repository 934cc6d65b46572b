package io.medley.topology.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class InputTurnTest {
  private final InputTurn turn = new InputTurn();

  @Test
  void withoutInputNoPunctuationWaits() {
    turn.afterPunctuation(0, 30);

    assertThat(turn.nanosLeft(31)).isZero();
  }

  @Test
  void inputGetsAsLongAsAllPunctuationsSinceItsLastTurnTook() {
    turn.afterPunctuation(0, 30);
    turn.afterPunctuation(30, 50);
    turn.tookRecord();

    assertThat(turn.nanosLeft(60)).isEqualTo(40);
    assertThat(turn.nanosLeft(100)).isZero();

    turn.afterPunctuation(100, 105);
    turn.tookRecord();
    assertThat(turn.nanosLeft(105)).isEqualTo(5);
  }
}
