package io.medley.server.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PartitionBacklogTest {
  private final PartitionBacklog backlog = new PartitionBacklog();

  @Test
  void aRecordAgesFromItsArrivalWhateverItsProducerSays() {
    backlog.measured(5, 5, 5, -1, 1_000);
    backlog.measured(5, 6, 6, 1, 60_000);
    backlog.measured(5, 9, 9, 1, 61_000);

    assertThat(backlog.records()).isEqualTo(4);
    assertThat(backlog.oldestMillis(70_000)).isEqualTo(10_000);
    assertThat(backlog.stalledMillis(70_000)).isEqualTo(10_000);
  }

  @Test
  void recordsBehindAnOpenTransactionWaitButAreNoStallOfTheInstance() {
    backlog.measured(5, 5, 5, -1, 1_000);
    backlog.measured(5, 5, 9, -1, 2_000);
    backlog.measured(5, 5, 12, -1, 50_000);

    assertThat(backlog.records()).isEqualTo(7);
    assertThat(backlog.oldestMillis(62_000)).isEqualTo(60_000);
    assertThat(backlog.blockedMillis(62_000)).isEqualTo(60_000);
    assertThat(backlog.stalledMillis(62_000)).isZero();

    backlog.measured(5, 13, 13, -1, 63_000);
    assertThat(backlog.blockedMillis(64_000)).isZero();
    assertThat(backlog.stalledMillis(64_000)).isEqualTo(1_000);
  }

  @Test
  void aBacklogThatIsBeingWorkedOffIsOldButNotStalled() {
    backlog.measured(0, 100, 100, 500, 50_000);
    backlog.measured(40, 120, 120, -1, 60_000);
    assertThat(backlog.oldestMillis(60_000)).isEqualTo(59_500);
    assertThat(backlog.stalledMillis(60_000)).isZero();

    backlog.measured(100, 120, 120, -1, 61_000);
    assertThat(backlog.oldestMillis(61_000)).isEqualTo(1_000);

    backlog.measured(122, 120, 120, -1, 62_000);
    assertThat(backlog.records()).isZero();
    assertThat(backlog.oldestMillis(99_000)).isZero();
    assertThat(backlog.stalledMillis(99_000)).isZero();
  }
}
