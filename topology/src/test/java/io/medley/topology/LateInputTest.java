package io.medley.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.DeadLetterHeaders;
import io.medley.schemas.FeedbackHeaders;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.users.UserContext;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Old input that comes after its user's erasure, and does not look old. */
class LateInputTest {
  @AutoClose private Service service;

  @BeforeEach
  void eraseAnn(@TempDir Path folder) {
    service = new Service(folder, Map.of("partitions", "1"));
    service.feedback("films/ann", null);
  }

  @Test
  void aLogInLocalTimeBringsNobodyBack() {
    long eastOfUtc = Service.START.plus(Duration.ofHours(2)).toEpochMilli();
    byte[] row = Rig.json("{'item':'a','timestamp':%s}".formatted(eastOfUtc));

    for (String user : new String[] {"films/ann", "films/bob"}) {
      service.send(
          "medley.feedback",
          new TestRecord<>(
              user.getBytes(UTF_8), row, new RecordHeaders().add(FeedbackHeaders.BACKFILL, null)));
    }

    assertThat(
            new PrefixedStore(service.driver.getKeyValueStore(UserContext.STORE), "user/").keys())
        .containsExactly("films/bob");
  }

  @Test
  void theLetterOfAnOldRecordIsHiddenAtOnce() {
    long before = Service.START.toEpochMilli() - 1;

    service.feedback("films/ann", "{'item':'a','kind':'RATING','timestamp':%s}".formatted(before));

    assertThat(service.deadLetters())
        .extracting(letter -> letter.headers().lastHeader(DeadLetterHeaders.ERASED) != null)
        .containsExactlyInAnyOrder(false, true);
  }
}
