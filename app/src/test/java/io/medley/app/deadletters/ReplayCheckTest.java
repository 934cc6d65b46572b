package io.medley.app.deadletters;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.app.client.Letter;
import io.medley.schemas.DeadLetterHeaders;
import io.medley.schemas.Topics;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayCheckTest {
  private final ReplayCheck check = new ReplayCheck(Topics.DEFAULT, Long.MIN_VALUE);

  // The letter holds "old", from offset 5.
  @ParameterizedTest
  @CsvSource({
    "medley.items,    4, new, ",
    "medley.items,    5, old, ",
    "medley.items,    6, new, its key has a later value",
    "medley.feeds,    6,    , its key was deleted later",
    "medley.feedback, 6, new, ",
    "medley.feedback, 6, old, it has been sent again already",
    "medley.feedback, 6,    , its key was deleted later",
    "payments,        4, new, it does not come from an input topic of this deployment"
  })
  void whatCameLaterDecides(String topic, long offset, String value, String obstacle) {
    Letter letter = letter(topic);
    check.add(letter);

    check.compare(record(topic, offset, value));

    assertThat(check.obstacleTo(letter).orElse(null)).isEqualTo(obstacle);
  }

  @Test
  void aLetterOlderThanTheDeletionsThatKafkaKeepsIsNotSent() {
    Letter letter = letter("medley.items");
    ReplayCheck later = new ReplayCheck(Topics.DEFAULT, letter.record().timestamp() + 1);

    later.add(letter);

    assertThat(later.obstacleTo(letter)).get().asString().contains("dropped a later deletion");
  }

  @Test
  void aTruncatedLetterIsNeverSent() {
    Letter letter = letter("medley.items");
    letter.record().headers().add(DeadLetterHeaders.TRUNCATED, bytes("2000000"));

    check.add(letter);

    assertThat(check.obstacleTo(letter)).get().asString().contains("too large");
  }

  @Test
  void theOriginalKeepsItsPartitionAndOnlyItsOwnHeaders() {
    Letter letter = letter("medley.items");
    letter.record().headers().add("__value_schema_id", new byte[17]);

    assertThat(letter.original().partition()).isEqualTo(2);
    assertThat(letter.original().headers())
        .extracting(Header::key)
        .containsExactly("__value_schema_id");
  }

  private static Letter letter(String source) {
    ConsumerRecord<byte[], byte[]> record = record("medley.dead-letters", 0, "old");
    record.headers().add(DeadLetterHeaders.TOPIC, bytes(source));
    record.headers().add(DeadLetterHeaders.PARTITION, bytes("2"));
    record.headers().add(DeadLetterHeaders.OFFSET, bytes("5"));
    return new Letter(record);
  }

  private static ConsumerRecord<byte[], byte[]> record(String topic, long offset, String value) {
    return new ConsumerRecord<>(topic, 2, offset, bytes("films/1"), bytes(value));
  }

  private static byte[] bytes(String text) {
    return text == null ? null : text.getBytes(UTF_8);
  }
}
