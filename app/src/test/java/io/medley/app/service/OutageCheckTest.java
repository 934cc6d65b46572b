package io.medley.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutageCheckTest {
  @ParameterizedTest
  @CsvSource({"30, 60, false", "31, 60, true", "720, , false", "721, , true"})
  void anOutageOfOverHalfTheShortestRetentionMakesTheStateStale(
      long outageMinutes, Long retentionMinutes, boolean stale) {
    Map<String, Optional<Duration>> retentions =
        Map.of(
            "selections", Optional.of(Duration.ofDays(9)),
            "changelog", Optional.ofNullable(retentionMinutes).map(Duration::ofMinutes));

    assertThat(
            OutageCheck.whyTooLong(
                    Duration.ofMinutes(outageMinutes),
                    List.of("selections", "changelog"),
                    retentions::get)
                .isPresent())
        .isEqualTo(stale);
  }
}
