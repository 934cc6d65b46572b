package io.medley.topology.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.junit.jupiter.api.Test;

class ChangelogsTest {
  @Test
  void aBrokerThatDoesNotReportItsRetentionIsTakenToHaveKafkasDefault() {
    long day = Duration.ofDays(1).toMillis();

    assertThat(Changelogs.tombstoneRetentionMillis(new Config(List.of()))).isEqualTo(day);
    assertThat(retentionOf(null)).isEqualTo(day);
    assertThat(retentionOf("0")).isZero();
    assertThat(retentionOf("-1")).isEqualTo(Long.MAX_VALUE);
  }

  private static long retentionOf(String reported) {
    return Changelogs.tombstoneRetentionMillis(
        new Config(List.of(new ConfigEntry("delete.retention.ms", reported))));
  }
}
