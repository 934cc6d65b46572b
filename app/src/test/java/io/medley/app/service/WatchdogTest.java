package io.medley.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class WatchdogTest {
  private long seconds;
  private final Watchdog watchdog =
      new Watchdog(Duration.ofSeconds(15), () -> Duration.ofSeconds(seconds).toNanos());

  @Test
  void aStallAfterTheHeapRanOutEndsTheProcess() {
    watchdog.look(true, false, true);
    pass(15, true, false);
    pass(14, false, false);
    assertThat(watchdog.verdict()).isNull();

    pass(3, false, false);
    assertThat(watchdog.verdict()).contains("memory ran out");
  }

  @Test
  void anOutageLongAfterItHasRecoveredIsWaitedOut() {
    watchdog.look(true, false, true);
    pass(60, true, false);
    pass(3_600, false, false);

    assertThat(watchdog.verdict()).isNull();
  }

  @Test
  void onlyAnEmbeddedBrokerThatStaysSilentEndsTheProcess() {
    pass(10, false, true);
    pass(1, true, false);
    pass(10, false, true);
    assertThat(watchdog.verdict()).isNull();

    pass(10, false, true);
    assertThat(watchdog.verdict()).contains("embedded broker");
  }

  private void pass(int howLong, boolean ready, boolean ownBrokerIsSilent) {
    for (long end = seconds + howLong; seconds < end; seconds++) {
      watchdog.look(ready, ownBrokerIsSilent, false);
    }
  }
}
