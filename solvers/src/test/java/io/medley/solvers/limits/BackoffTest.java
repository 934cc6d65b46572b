package io.medley.solvers.limits;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class BackoffTest {
  @Test
  void retriesDoubleUpToTheLongestPause() {
    Backoff retries = Backoff.doubling(50, 300);

    assertThat(LongStream.iterate(retries.after(0), retries::after).limit(5))
        .containsExactly(50L, 100L, 200L, 300L, 300L);
  }

  @Test
  void aRestGrowsWithTheWorkWithinItsBounds() {
    Backoff rests = Backoff.times(4).atLeast(10).atMost(100);

    assertThat(LongStream.of(1, 20, 500).map(rests::after)).containsExactly(10L, 80L, 100L);
  }
}
