package io.medley.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class AbandonedTransactionsTest {
  private static final UUID LIVE = new UUID(1, 1);
  private static final UUID DEAD = new UUID(2, 2);
  private static final String MEMBER = "web-StreamThread-1-consumer-" + LIVE + "-medley-1";
  private static final List<String> OPEN =
      List.of(
          "medley-" + LIVE + "-1",
          "medley-" + DEAD + "-2",
          "medley-two-" + DEAD + "-1",
          "medley-segments");

  @Test
  void onlyThoseOfThisGroupsFormerInstancesAreAborted() {
    assertThat(AbandonedTransactions.abandoned(OPEN, "medley", List.of(MEMBER)))
        .containsExactly("medley-" + DEAD + "-2");
  }

  @Test
  void noneIsWhileAMemberDoesNotShowItsProcess() {
    List<String> members = List.of(MEMBER, "old-StreamThread-1-consumer");

    assertThat(AbandonedTransactions.abandoned(OPEN, "medley", members)).isEmpty();
  }
}
